using System.Text;

namespace MseFramework.Data.Formats;

internal enum StataType { Byte, Int, Long, Float, Double, Text, LongText }

/// <param name="Type">How it is stored.</param>
/// <param name="Size">Its bytes in each observation.</param>
/// <param name="Name">Its name.</param>
/// <param name="Format">How it is shown, which alone tells a date from a number.</param>
/// <param name="LabelSet">The name of its value labels.</param>
/// <param name="Label">Its own label.</param>
internal sealed record StataField(StataType Type, int Size, string Name, string Format, string LabelSet, string Label);

/// <summary>All that precedes the observations of a .dta file, as Stata's <c>help dta</c> describes it.</summary>
/// <remarks>Formats 113 to 115 are bare fields. From 117 on, the same fields stand between tags.</remarks>
internal sealed class StataHeader
{
    public const int FirstRelease = 113;

    private const int FirstTagged = 117;
    private const int LastRelease = 121;

    private readonly Content content;
    private readonly ByteReader bytes;
    private readonly TextDecoder text;

    /// <summary>Reads up to the first observation.</summary>
    public StataHeader(Content content, ByteReader bytes, TextDecoder text)
    {
        this.content = content;
        this.bytes = bytes;
        this.text = text;
        var count = Takes("<stata_dta>") ? ReadTaggedOpening() : ReadBareOpening();
        var types = Section("variable_types", count, () => TypeOf(bytes.Unsigned(IsTagged ? 2 : 1)));
        var names = Texts("varnames", count, NameLength);
        Section("sortlist", count + 1, () => bytes.Unsigned(IsWide ? 4 : 2));
        var formats = Texts("formats", count, Release switch { FirstRelease => 12, <= FirstTagged => 49, _ => 57 });
        var labelSets = Texts("value_label_names", count, NameLength);
        var labels = Texts("variable_labels", count, IsUnicode ? 321 : 81);
        Fields = [.. types.Select((type, i) =>
            new StataField(type.Type, type.Size, names[i], formats[i], labelSets[i], labels[i]))];
        SkipCharacteristics();
        Expect("<data>");
    }

    public int Release { get; private set; }

    public long Observations { get; private set; }

    public StataField[] Fields { get; }

    public bool IsTagged => Release >= FirstTagged;

    public bool IsUnicode => Release > FirstTagged;

    /// <summary>Whether it is the form for more than 32,767 variables.</summary>
    public bool IsWide => Release is 119 or 121;

    public int NameLength => IsUnicode ? 129 : 33;

    /// <summary>Passes this tag, if it comes next.</summary>
    public bool Takes(string tag)
    {
        var start = bytes.Position;
        if (bytes.Left >= tag.Length && Ascii.Equals(bytes.Bytes(tag.Length), tag))
            return true;
        bytes.Position = start;
        return false;
    }

    /// <summary>Passes these tags, in a format that has tags.</summary>
    public void Expect(string tags)
    {
        if (IsTagged && !Takes(tags))
            throw bytes.Left < tags.Length ? ByteReader.CutShort() : new($"It lacks {tags} where that belongs.");
    }

    /// <returns>The number of variables.</returns>
    private int ReadBareOpening()
    {
        const int LabelAndTime = 81 + 18;
        var opening = bytes.Bytes(4);
        Release = opening[0];
        bytes.IsBigEndian = opening[1] == 1;
        var count = bytes.Unsigned(2);
        Observations = bytes.Unsigned(4);
        bytes.Skip(LabelAndTime);
        return VariableSheet.Checked(count, content);
    }

    /// <returns>The number of variables.</returns>
    private int ReadTaggedOpening()
    {
        const int MapLength = 14 * sizeof(long);
        Release = Takes("<header><release>") && int.TryParse(bytes.Bytes(3), out var release) ? release : 0;
        if (Release is < FirstTagged or > LastRelease)
        {
            throw FileFaults.Refuse(content.File,
                "This Stata file is damaged, or of a later format than 121. In Stata: saveold people, version(14)");
        }
        Expect("</release><byteorder>");
        bytes.IsBigEndian = Takes("MSF");
        Expect(bytes.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        var count = bytes.Unsigned(IsWide ? 4 : 2);
        Expect("</K><N>");
        Observations = bytes.Unsigned(IsUnicode ? 8 : 4);
        Expect("</N><label>");
        bytes.Skip(bytes.Unsigned(IsUnicode ? 2 : 1));
        Expect("</label><timestamp>");
        bytes.Skip(bytes.Unsigned(1));
        // The map only repeats where the sections start, and some programs get it wrong.
        Expect("</timestamp></header><map>");
        bytes.Skip(MapLength);
        Expect("</map>");
        return VariableSheet.Checked(count, content);
    }

    private (StataType Type, int Size) TypeOf(long code) => (IsTagged, code) switch
    {
        (true, >= 1 and <= 2045) or (false, >= 1 and <= 244) => (StataType.Text, (int)code),
        (true, 32768) => (StataType.LongText, 8),
        // An alias for a variable of another frame holds nothing here.
        (true, 65525) => (StataType.Text, 0),
        (true, 65526) or (false, 255) => (StataType.Double, 8),
        (true, 65527) or (false, 254) => (StataType.Float, 4),
        (true, 65528) or (false, 253) => (StataType.Long, 4),
        (true, 65529) or (false, 252) => (StataType.Int, 2),
        (true, 65530) or (false, 251) => (StataType.Byte, 1),
        _ => throw new InvalidDataException("A variable has a type that Stata lacks."),
    };

    private string[] Texts(string tag, int count, int length) =>
        Section(tag, count, () => text.Of(bytes.Bytes(length)));

    private T[] Section<T>(string tag, int count, Func<T> read)
    {
        Expect($"<{tag}>");
        T[] items = [.. Enumerable.Range(0, count).Select(_ => read())];
        Expect($"</{tag}>");
        return items;
    }

    private void SkipCharacteristics()
    {
        Expect("<characteristics>");
        while (IsTagged ? Takes("<ch>") : bytes.Unsigned(1) != 0)
        {
            bytes.Skip(bytes.Unsigned(4));
            Expect("</ch>");
        }
        // The bare ones end with an entry of type 0, and so of length 0.
        if (!IsTagged && bytes.Int32() != 0)
            throw new InvalidDataException("Its notes do not end as they should.");
        Expect("</characteristics>");
    }
}
