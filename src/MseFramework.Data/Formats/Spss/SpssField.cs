namespace MseFramework.Data.Formats;

/// <summary>One variable as an SPSS file stores it. Its texts stay bytes until the encoding is known.</summary>
/// <param name="ShortName">Its name of up to eight bytes.</param>
/// <param name="Slot">Where it starts in a case, in units of eight bytes.</param>
/// <param name="Width">The bytes of a string; 0 for a number.</param>
/// <param name="Format">The code of its print format, which alone tells a date from a number.</param>
internal sealed record SpssField(byte[] ShortName, int Slot, int Width, int Format)
{
    public const int SlotSize = 8;

    public byte[] Label { get; init; } = [];

    /// <summary>The values that the user declared missing.</summary>
    public List<byte[]> Missing { get; init; } = [];

    /// <summary>Whether the first two of those are the ends of a range.</summary>
    public bool HasMissingRange { get; init; }

    public List<(byte[] Value, byte[] Label)> ValueLabels { get; set; } = [];
}
