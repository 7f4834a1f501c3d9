using System.Text;
using System.Text.Unicode;

namespace MseFramework.Data.Formats;

/// <summary>Turns a binary file's strings into cells.</summary>
/// <param name="content">The file. The spec's encoding overrules its own.</param>
/// <param name="declared">The encoding that the file states, if it does.</param>
internal sealed class TextDecoder(Content content, Encoding? declared = null)
{
    private readonly Encoding? encoding = content.Settings.Encoding is { } name ? Encodings.Named(name) : declared;
    private Encoding? guessed;

    /// <summary>The text up to the first zero byte, after which a field may hold anything.</summary>
    public string Of(ReadOnlySpan<byte> field)
    {
        var bytes = (field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field).TrimEnd((byte)' ');
        var own = encoding ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : guessed ??= Encodings.Guess(content.Log));
        return CellText.Trimmed(own == Encoding.UTF8 ? CellText.OfUtf8(bytes) : own.GetString(bytes));
    }
}
