using System.Text;

namespace MseFramework.Data.Formats;

/// <summary>The encodings that a spec or a file may name.</summary>
internal static class Encodings
{
    /// <summary>The spec's <c>encoding</c>.</summary>
    public static Encoding Named(string name) => Find(name) ?? throw DataSettings.Refuse("encoding", null,
        $"No encoding is named {Wording.Quote(name)}. Try utf-8, windows-1251, iso-8859-2 or shift_jis.");

    public static Encoding? Find(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The likeliest for text that is not UTF-8.</summary>
    public static Encoding Guess(ReadingLog log)
    {
        log.Note("encoding",
            $"The text is not UTF-8, so it was read as Windows-1252. If names look wrong, set 'encoding'.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
