using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace MseFramework;

/// <summary>A number of people or rows in a notice or a table, which a mask may hide.</summary>
/// <param name="value">How many.</param>
/// <param name="noun">What they are, in the singular; null for the number alone.</param>
public sealed class Headcount(double value, string? noun = null)
{
    /// <summary>How many.</summary>
    public double Value => value;

    internal string? Noun => noun;

    /// <summary>The count as a mask shows it: as <c>&lt;5</c> if it is below a mask of 5.</summary>
    public string Show(long mask)
    {
        var isHidden = value < mask;
        var number = isHidden ? $"<{mask}" : value.ToString("N0", CultureInfo.InvariantCulture);
        return noun is null ? number : $"{number} {noun}{(value == 1 && !isHidden ? "" : "s")}";
    }

    /// <summary>The count in full.</summary>
    public override string ToString() => Show(0);
}

/// <summary>Words that know which of their numbers are counts.</summary>
/// <remarks>
/// Write an interpolated string, with each count as a <see cref="Headcount"/>. In a plain string nothing tells the
/// numbers apart, so a mask takes every whole number for a count.
/// </remarks>
[InterpolatedStringHandler]
public sealed partial class NoticeText : IEquatable<NoticeText>
{
    private readonly List<Part> parts;

    /// <summary>For the compiler, which builds the text from an interpolated string.</summary>
    public NoticeText(int literalLength, int formattedCount) =>
        parts = new(Math.Sign(literalLength) + 2 * formattedCount);

    internal IEnumerable<Part> Parts => parts;

    /// <summary>Takes plain words.</summary>
    public static implicit operator NoticeText(string words) =>
        new(words.Length, 0) { parts = { new(words) { IsPlain = true } } };

    /// <summary>For the compiler.</summary>
    public void AppendLiteral(string words) => parts.Add(new(words));

    /// <summary>For the compiler.</summary>
    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is NoticeText text)
            parts.AddRange(text.parts);
        else
            parts.Add(new(Format(value, format), value as Headcount));
    }

    /// <summary>The same words, with every count below <paramref name="mask"/> hidden.</summary>
    public NoticeText Masked(long mask)
    {
        var masked = new NoticeText(0, parts.Count);
        masked.parts.AddRange(parts.Select(part => part switch
        {
            { Count: { } count } when count.Value < mask => new(count.Show(mask)),
            { IsPlain: true } when mask > 0 => new(WholeNumber().Replace(part.Words, number => Hide(number.Value))),
            _ => part,
        }));
        return masked;

        string Hide(string number)
        {
            var value = double.Parse(number, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
            return value < mask ? $"<{mask}" : number;
        }
    }

    /// <inheritdoc/>
    public bool Equals(NoticeText? other) => other?.ToString() == ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as NoticeText);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The words.</summary>
    public override string ToString() => string.Concat(parts.Select(part => part.Words));

    internal static NoticeText Of(IEnumerable<Part> parts)
    {
        var text = new NoticeText(0, 0);
        text.parts.AddRange(parts);
        return text;
    }

    private static string Format<T>(T value, string? format) =>
        (value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? $"{value}";

    // Not the digits of L1, 0.5 or 3%.
    [GeneratedRegex(@"(?<![\w<]|[0-9][.,])(?>[0-9]+(,[0-9]{3})*)(?![\w%]|\.[0-9])")]
    private static partial Regex WholeNumber();

    internal sealed record Part(string Words, Headcount? Count = null)
    {
        public bool IsPlain { get; init; }
    }
}
