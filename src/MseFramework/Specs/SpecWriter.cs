using System.Text;
using MseFramework.Data;

namespace MseFramework.Specs;

/// <summary>Writes specs for people to read and edit. Names from the user's file stay text in them.</summary>
internal static class SpecWriter
{
    /// <summary>A <c>data</c> section with every key that differs from its default.</summary>
    public static string Data(DataSettings settings)
    {
        var (text, defaults) = (new StringBuilder("data:\n"), new DataSettings());
        foreach (var setting in Setting.Of(typeof(DataSettings)))
        {
            var value = setting.Property.GetValue(settings);
            if (value is not (null or IReadOnlyList<string> { Count: 0 }) && !value.Equals(setting.Property.GetValue(defaults)))
                text.Append("  ").Append(setting.Key).Append(": ").Append(Value(value)).Append('\n');
        }
        return text.ToString();
    }

    public static string Value(object value) => value switch
    {
        string text => Scalar(text),
        Enum or int => Setting.KeyFor(value.ToString()!),
        IReadOnlyDictionary<string, string> map => Map(map),
        IReadOnlyDictionary<string, IReadOnlyList<string>> map => Map(map),
        _ => $"[{string.Join(", ", ((IEnumerable<string>)value).Select(Scalar))}]",
    };

    /// <summary>A remark that cannot break out of its comment.</summary>
    public static string Comment(string text) => "# " + string.Concat(text.Select(c => IsControl(c) ? ' ' : c));

    private static string Map<T>(IReadOnlyDictionary<string, T> map) where T : notnull =>
        $"{{ {string.Join(", ", map.Select(pair => $"{Scalar(pair.Key)}: {Value(pair.Value)}"))} }}";

    private static string Scalar(string text) => NeedsNoQuotes(text) ? text : $"\"{string.Concat(text.Select(Escaped))}\"";

    private static bool NeedsNoQuotes(string text) =>
        text.Length > 0 && (char.IsLetter(text[0]) || text[0] is '.' or '/')
        && text.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or '/')
        && text.ToUpperInvariant() is not ("NULL" or "TRUE" or "FALSE" or "YES" or "NO" or "ON" or "OFF" or "Y" or "N");

    private static string Escaped(char c) => c is '"' or '\\' ? $"\\{c}" : IsControl(c) || c == '\ufeff' ? $"\\u{(int)c:x4}" : $"{c}";

    private static bool IsControl(char c) => char.IsControl(c) || c is '\u2028' or '\u2029';
}
