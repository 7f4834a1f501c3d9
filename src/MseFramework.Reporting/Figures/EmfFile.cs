namespace MseFramework.Reporting.Figures;

/// <summary>The records of an enhanced metafile, as [MS-EMF] numbers them.</summary>
internal enum EmfRecord
{
    Header = 1,
    Polygon = 3,
    Polyline = 4,
    EndOfFile = 14,
    SetMapMode = 17,
    SetBackgroundMode = 18,
    SetTextAlign = 22,
    SetTextColour = 24,
    IntersectClipRectangle = 30,
    SaveState = 33,
    RestoreState = 34,
    SelectObject = 37,
    CreateBrush = 39,
    DeleteObject = 40,
    Ellipse = 42,
    CreateFont = 82,
    Text = 84,
    CreatePen = 95,
}

/// <summary>An enhanced metafile: a header, then records that each are a type, a size and 32-bit words.</summary>
internal sealed class EmfFile(int width, int height)
{
    public const int UnitsPerInch = 960;

    /// <summary>The slots for objects. The file itself has slot 0.</summary>
    public const int Pen = 1, Brush = 2, Font = 3;

    private const int HeaderSize = 108, Signature = 0x464d4520, Version = 0x10000, MicrometresPerInch = 25_400;

    private readonly List<int> words = [];
    private int records;

    /// <summary>UTF-16 text, padded with zeros to this many words.</summary>
    public static IEnumerable<int> Words(string text, int count) =>
        text.PadRight(2 * count, '\0').Chunk(2).Select(pair => pair[0] | pair[1] << 16);

    public void Add(EmfRecord type, params ReadOnlySpan<int> fields)
    {
        words.AddRange([(int)type, sizeof(int) * (2 + fields.Length), .. fields]);
        records++;
    }

    /// <summary>Ends the file.</summary>
    public byte[] Finish()
    {
        // No palette, where one would start, and this record's size again.
        Add(EmfRecord.EndOfFile, 0, 16, 20);
        const int DeviceInches = 10;
        int[] header =
        [
            (int)EmfRecord.Header, HeaderSize,
            0, 0, width - 1, height - 1, // The bounds, in units, with both ends included.
            0, 0, HundredthsOfMillimetre(width - 1), HundredthsOfMillimetre(height - 1), // The frame.
            Signature, Version,
            HeaderSize + sizeof(int) * words.Count, 1 + records, 1 + Font,
            0, 0, 0, // No description and no palette.
            DeviceInches * UnitsPerInch, DeviceInches * UnitsPerInch,
            DeviceInches * MicrometresPerInch / 1000, DeviceInches * MicrometresPerInch / 1000,
            0, 0, 0, // No pixel format and no OpenGL.
            DeviceInches * MicrometresPerInch, DeviceInches * MicrometresPerInch,
        ];
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var word in header.Concat(words))
            writer.Write(word);
        return bytes.ToArray();
    }

    private static int HundredthsOfMillimetre(int units) =>
        (int)Math.Round(units * (MicrometresPerInch / 10.0) / UnitsPerInch);
}
