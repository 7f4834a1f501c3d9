namespace MseFramework.Data.Tests;

/// <summary>Of a very wide table less is sampled, and its faults must still be found.</summary>
public sealed class WideTableTests : Reader
{
    private static readonly List<Person> Everyone = People.Draw(seed: 5, population: 1200);
    private static readonly string Names = string.Join(',', Enumerable.Range(0, 900).Select(column => $"v{column}"));

    [Fact]
    public void The_other_columns_change_nothing() => Assert.Equal(
        Read(Everyone.Csv("a,b,c", person => person.Pattern)).Dataset.Counts.ToList(),
        Read(Everyone.Csv($"{Names},a,b,c", person => $"{Noise(person)},{person.Pattern}")).Dataset.Counts.ToList());

    [Fact]
    public void Stacked_copies_are_found_in_the_last_column()
    {
        var stacked = from copy in Enumerable.Range(1, 2) from person in Everyone select (copy, person);
        var text = stacked.Csv($"a,b,c,{Names},z", row => $"{row.person.Pattern},{Noise(row.person)},{row.copy}");
        AssertRefused("column 'z' has the same table", () => Read(text));
    }

    [Fact]
    public void So_is_a_list_in_other_codes()
    {
        var text = Everyone.Csv($"a,b,{Names},z", person => $"{person.Pattern[..3]},{Noise(person)},{(person.On[2] ? 3 : 4)}");
        AssertRefused("column 'z' would account for them", () => Read(text));
    }

    private static string Noise(Person person)
    {
        var random = new Random(person.Number + person.Random.Next());
        return string.Join(',', Enumerable.Range(0, 900).Select(column => random.Next(2, 5 + column)));
    }
}
