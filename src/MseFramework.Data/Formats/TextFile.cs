using System.Text;

namespace MseFramework.Data.Formats;

/// <summary>Bytes with the encoding that they turn out to have.</summary>
internal sealed class TextFile
{
    private const int OpeningLength = 1 << 16;
    private const int LongestRow = 1 << 24;

    private readonly string file;
    private readonly Func<Stream> open;
    private readonly Encoding encoding;

    public TextFile(Content content)
    {
        file = content.File;
        open = content.Open;
        encoding = content.Settings.Encoding is { } name ? Encodings.Named(name) : Detect(content.Log);
        using var reader = Open();
        var buffer = new char[OpeningLength];
        Opening = new(buffer, 0, reader.ReadBlock(buffer));
        if (Opening.Contains('\0') || Opening.StartsWith("%PDF", StringComparison.Ordinal))
            throw FileFaults.Refuse(file, "This is no format that can be read. Export the table as .csv or .xlsx.");
    }

    /// <summary>The first lines, from which the format is told.</summary>
    public string Opening { get; }

    public RowReader Open() =>
        new(new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16), file);

    private Encoding Detect(ReadingLog log)
    {
        using var stream = open();
        var bytes = new byte[OpeningLength];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (bytes is [0xff, 0xfe, ..] or [0xfe, 0xff, ..])
            return Encoding.Unicode;
        // Without a mark, UTF-16 shows in the zero half of every digit and separator.
        var zeros = bytes.AsSpan(0, length).Count((byte)0);
        if (zeros > length / 8)
            return bytes.AsSpan(0, length).IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;

        var decoder = new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder();
        var characters = new char[OpeningLength + 4];
        try
        {
            for (; length > 0; length = stream.Read(bytes))
                decoder.GetChars(bytes.AsSpan(0, length), characters, flush: false);
            decoder.GetChars([], characters, flush: true);
            return Encoding.UTF8;
        }
        catch (DecoderFallbackException)
        {
            return Encodings.Guess(log);
        }
    }

    /// <summary>Keeps a file with no line ends, or an unclosed quote, from filling the memory.</summary>
    internal sealed class RowReader(TextReader inner, string file) : TextReader
    {
        private long sinceRow;

        public void EndRow() => sinceRow = 0;

        public override int Read()
        {
            Advance(1);
            return inner.Read();
        }

        public override int Peek() => inner.Peek();

        public override int Read(char[] buffer, int index, int count)
        {
            var length = inner.Read(buffer, index, count);
            Advance(length);
            return length;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }

        private void Advance(int characters)
        {
            sinceRow += characters;
            if (sinceRow > LongestRow)
                throw TooLong();
        }

        private InputException TooLong() => FileFaults.Refuse(file,
            $"One row runs on for more than {LongestRow:N0} characters. " +
            $"Look for an unclosed quote, or export the table again.");
    }
}
