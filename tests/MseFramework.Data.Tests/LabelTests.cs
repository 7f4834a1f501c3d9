namespace MseFramework.Data.Tests;

/// <summary>Each labelled file must give the table that the same people give as a CSV of ones and zeros.</summary>
public sealed class LabelTests : Reader
{
    private static readonly List<Person> Everyone = People.Draw(seed: 3);

    private Dataset Plain => Read(Everyone.Csv("a,b,c", person => person.Pattern)).Dataset;

    [Theory]
    [InlineData(1, 2, "1=Yes|2=No")]
    [InlineData(0, 1, "0=Yes|1=No")]
    [InlineData(1, 5, "1=1. Yes|5=5. No|9=Refused")]
    [InlineData(2, 1, "1=Not captured|2=Captured")]
    [InlineData(1, 0, "0=Not recorded|1=Recorded")]
    [InlineData(1, 2, "1=Present|2=Absent")]
    [InlineData(1, 0, "0=Unchecked|1=Checked")]
    [InlineData(1, 0, "0=Not on the register|1=Registered")]
    [InlineData(1, 0, "0=No|1=Police")]
    [InlineData(1, 0, "1=Police")]
    [InlineData(1, 2, "1=Oui, une fois|2=Non")]
    public void Labels_say_which_code_is_on_the_list(int on, int off, string labels) =>
        AssertPlain(Read(StataWriter.Of(Bits("a", 0), Bits("b", 1), Coded("c", 2, on, off, labels))));

    [Fact]
    public void The_notes_say_how_such_a_label_was_read()
    {
        var loaded = Read(StataWriter.Of(Bits("a", 0), Bits("b", 1), Coded("c", 2, 2, 1, "1=Missed|2=Found")));
        Assert.Contains("Read as on a list: 'Found' in c.", loaded.Notes.Select(note => note.ToString()));
    }

    [Theory]
    [InlineData("0=Male|1=Female")]
    [InlineData("0=Non-smoker|1=Smoker")]
    [InlineData("0=Negative|1=Positive")]
    public void Labels_that_describe_people_make_no_list_of_zeros_and_ones(string labels) => AssertPlain(
        Read(StataWriter.Of([.. Lists(), new("x", Everyone.Select(person => person.Number % 2.0), labels)])));

    [Fact]
    public void A_list_whose_labels_say_nothing_is_not_passed_over_and_can_be_named_by_code_or_by_label()
    {
        var file = StataWriter.Of(Bits("a", 0), Bits("b", 1), Coded("c", 2, 1, 0, "0=Other|1=Police"));
        AssertRefused("a list may have been left out", () => Read(file));
        AssertPlain(Read(file, new() { Lists = ["a", "b", "c"] }));
        AssertPlain(Read(file, new() { Coded = DataSettings.With(null, "c", "1") }));
        AssertPlain(Read(file, new() { Coded = DataSettings.With(null, "c", "Police") }));
        AssertPlain(Read(file, new() { Unlabelled = ["c"] }));
    }

    [Fact]
    public void A_stratum_has_its_labels_for_levels_even_if_they_could_be_a_lists()
    {
        var file = StataWriter.Of([.. Lists(), new("body", Everyone.Select(person => person.Number % 2.0), "0=Not found|1=Found")]);
        Assert.Equal(["Found", "Not found"], Read(file, new() { Strata = ["body"] }).Dataset.Factors[0].Levels.ToList());
        Assert.Equal(["0", "1"], Read(file, new() { Strata = ["body"], Unlabelled = ["b*"] }).Dataset.Factors[0].Levels.ToList());
    }

    [Fact]
    public void A_code_for_a_blank_may_be_named_though_it_has_a_label()
    {
        var sexes = Everyone.Select(person => person.Number < 10 ? 9 : person.Number % 2.0);
        var file = StataWriter.Of([.. Lists(), new("sex", sexes, "0=m|1=f|9=Refused")]);
        var loaded = Read(file, new() { Strata = ["sex"], Blanks = DataSettings.With(null, "sex", "9"), Missing = [MissingRule.Drop] });
        Assert.Equal(Everyone.Count - 10, loaded.Dataset.Total);
    }

    [Fact]
    public void A_variables_label_is_told_and_may_stand_for_its_name()
    {
        var file = StataWriter.Of(Bits("v1", 0) with { Label = "Hospital" }, Bits("v2", 1) with { Label = "Police" }, Bits("v3", 2));
        Assert.Contains("By the file's labels, v1 is 'Hospital'; v2 is 'Police'.", Read(file).Notes.Select(note => note.ToString()));
        Assert.Equal(["Hospital", "v2", "v3"], Read(file, new() { Lists = ["Hospital", "v2", "v3"] }).Dataset.Lists.ToList());
    }

    [Fact]
    public void A_variables_label_can_show_that_it_is_no_list() => AssertRefused("column 'v4' ('Female') is on/off", () =>
        Read(StataWriter.Of([.. Lists(), new("v4", Everyone.Select(person => person.Number % 2.0), Label: "Female")])));

    [Fact]
    public void A_refusal_gives_the_number_of_the_observation()
    {
        var marks = Everyone.Select(person => person.Number == 4 ? 7.0 : Person.Bit(person.On[2]));
        Assert.Equal(5, AssertRefused("neither on nor off", () => Read(StataWriter.Of(Bits("a", 0), Bits("b", 1), new("c", marks)))).Line);
    }

    [Fact]
    public void Labelled_versions_are_parted_like_any_others()
    {
        Written[] twice = [.. Lists().Select(list => list with { Values = [.. list.Values, .. list.Values], Labels = "0=Missed|1=Seen" })];
        var versions = Everyone.Select(_ => 1.0).Concat(Everyone.Select(_ => 2.0));
        AssertPlain(Read(StataWriter.Of([new("copy", versions, "1=strict|2=loose"), .. twice]), new() { Imputation = "copy" }));
    }

    private static Written Bits(string name, int list) => Coded(name, list, 1, 0, "");

    private static Written[] Lists() => [Bits("a", 0), Bits("b", 1), Bits("c", 2)];

    private static Written Coded(string name, int list, int on, int off, string labels) =>
        new(name, Everyone.Select(person => (double)(person.On[list] ? on : off)), labels);

    private void AssertPlain(LoadedData loaded)
    {
        Assert.Equal(["a", "b", "c"], loaded.Dataset.Lists.ToList());
        Assert.Equal(Plain.Counts.ToList(), loaded.Dataset.Counts.ToList());
        Assert.Empty(loaded.Doubts);
    }
}
