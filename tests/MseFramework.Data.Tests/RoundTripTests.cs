using System.Globalization;
using System.Text;

namespace MseFramework.Data.Tests;

public sealed class RoundTripTests : IDisposable
{
    private static readonly string[] Layouts = ["counts", "people", "histories", "bare histories", "named", "sightings", "files", "sheets", "inp", "overlaps"];
    private static readonly (string On, string Off)[] Marks = [("1", "0"), ("Yes", "no "), (" y", "N"), ("TRUE", "false"), ("x", ""), ("1,0", "0,0"), ("✓", "")];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Tables.Seeds), 400, MemberType = typeof(Tables))]
    public void A_table_is_the_same_dataset_in_every_layout_encoding_and_container(int seed)
    {
        var (table, names, settings) = WriteRandom(new Random(seed), Layouts[seed % Layouts.Length]);
        var before = Directory.GetFiles(folder.Path).ToDictionary(file => file, File.ReadAllBytes);

        var loaded = DataReader.Read(settings, folder.Path);
        Assert.Equal(names.Order(), loaded.Dataset.Lists.Order());
        Assert.Equal(table.Sum(), loaded.Dataset.Total);
        for (var history = 1; history < table.Length; history++)
            Assert.Equal(table[history], loaded.Dataset.CountOf(new(loaded.Dataset.ListsNamed(Members(history, names)))));
        Assert.DoesNotContain(loaded.Notes, note => note.Contains("P0", StringComparison.Ordinal) || note.Contains(folder.Path, StringComparison.Ordinal));
        Assert.Equal(before, Directory.GetFiles(folder.Path).ToDictionary(file => file, File.ReadAllBytes));
    }

    [Fact]
    public void A_damaged_file_gives_a_dataset_or_a_refusal()
    {
        var (random, refused, read) = (new Random(1), 0, 0);
        for (var trial = 0; trial < 150; trial++)
        {
            var (_, _, settings) = WriteRandom(random, Layouts[trial % (Layouts.Length - 1)]);
            var path = folder[settings.File ?? settings.Files!.Values.First()];
            var sound = File.ReadAllBytes(path);
            for (var damage = 0; damage < 10; damage++)
            {
                File.WriteAllBytes(path, Damage.Apply(sound, random));
                var error = Record.Exception(() => DataReader.Read(settings, folder.Path));
                Assert.True(error is null or InputException, $"Trial {trial}: {error}");
                (refused, read) = error is null ? (refused, read + 1) : (refused + 1, read);
            }
        }
        Assert.True(refused > 100 && read > 100);
    }

    private static IEnumerable<string> Members(int history, string[] names) => names.Where((_, list) => (history >> list & 1) != 0);

    private (double[] Table, string[] Names, DataSettings Settings) WriteRandom(Random random, string layout)
    {
        var lists = random.Next(2, 6);
        double[] table = [0, .. Tables.Random(random, lists, 150).Skip(1).Select(count => count + 1)];
        var encoding = Saving.Encodings[random.Next(Saving.Encodings.Length)];
        string[] names = [.. (encoding.CodePage == 1252 ? ["Médecin", "Hôpital", "Décès", "Ärzte", "other, misc"] : new[] { "полиция", "病院", "NGO one", "مستشفى", "Café" }).Take(lists)];
        var (on, off) = Marks[random.Next(Marks.Length - (encoding.CodePage == 1252 ? 1 : 0))];
        var histories = Enumerable.Range(1, table.Length - 1).ToArray();
        random.Shuffle(histories);
        if (layout == "counts")
            table[1] *= 1234;
        var people = histories.SelectMany(history => Enumerable.Repeat(history, layout == "counts" ? 0 : (int)table[history])).Select((history, i) => (History: history, Id: $"P{i:D5}")).ToList();
        string[] Pattern(int history) => [.. names.Select((_, list) => (history >> list & 1) != 0 ? on : off)];
        string Bits(int history) => string.Concat(names.Select((_, list) => history >> list & 1));
        string Count(int history) => table[history].ToString("N0", CultureInfo.InvariantCulture).Replace(",", random.Next(2) == 0 ? " " : "", StringComparison.Ordinal);
        List<string[]> Register(int list) => [["case id", "age"], .. people.Where(person => (person.History >> list & 1) != 0).Select(person => new[] { person.Id, $"{random.Next(90)}" })];

        var settings = layout switch
        {
            "counts" => new DataSettings { File = Save([[.. names, "Count"], .. histories.Select(history => (string[])[.. Pattern(history), Count(history)]), ["Total", .. names.Skip(1).Select(_ => ""), $"{table.Sum()}"]]) },
            "people" => new() { File = Save([["id", .. names, "town"], .. people.Select(person => (string[])[person.Id, .. Pattern(person.History), "Leeds"])]) },
            "histories" => new() { File = Save([["ch", "freq"], .. histories.Select(history => new[] { Bits(history), Count(history) })]), Lists = names },
            "bare histories" => new() { File = Save([["id", "history"], .. people.Select(person => new[] { person.Id, Bits(person.History).TrimStart('0') })]), Lists = names },
            "named" => new() { File = Save([["Lists", "People"], .. histories.Select(history => new[] { string.Join(" & ", Members(history, names)), Count(history) })]) },
            "sightings" => new() { File = Save([["who", "where"], .. people.Concat(people.Take(5)).SelectMany(person => Members(person.History, names).Select(name => new[] { person.Id, name }))]), Source = "where", Id = ["who"] },
            "files" => new() { Files = names.Index().ToDictionary(list => list.Item, list => Save(Register(list.Index))), Id = ["Case ID"] },
            "sheets" => new() { File = Pack("xlsx", Saving.Workbook([.. names.Select((name, list) => (name, Register(list))), ("Notes", [["Made up for a test."]])])), Id = ["case id"] },
            "inp" => new() { File = Pack("inp", Encoding.ASCII.GetBytes("/* a\ncomment; */\n" + string.Concat(histories.Select(history => $"/* {history} */ {Bits(history)}  {table[history]};\r\n")))), Lists = names },
            _ => new() { Overlaps = histories.ToDictionary(history => string.Join('&', Members(history, names)), history => $"{Tables.Margin(table, history)}") },
        };
        return (table, names, settings);

        string Save(List<string[]> grid)
        {
            string[] blank = [.. grid[0].Select(_ => "")];
            if (random.Next(2) == 0)
                grid = [["Cases in the north, 1994", .. blank[1..]], blank, .. grid[..3], blank, .. grid[3..], blank, ["Source: made up for a test", .. blank[1..]]];
            if (random.Next(3) == 0)
                grid = grid.ConvertAll(row => (string[])["", .. row, ""]);
            return random.Next(5) == 0 ? Pack("xlsx", Saving.Workbook(("data", grid)))
                : Pack("txt", Saving.Text(grid, ",;\t|"[random.Next(4)], random.GetItems(["\n", "\r\n", "\r"], 1)[0], encoding));
        }

        string Pack(string extension, byte[] content)
        {
            var name = $"{random.Next()}.{extension}";
            return Path.GetFileName(random.Next(4) switch
            {
                0 => folder.Write(name + ".gz", Saving.Gzip(content)),
                1 => folder.Write(name + ".zip", Saving.Zip((name, content), ("__MACOSX/._" + name, [0]))),
                _ => folder.Write(name, content),
            });
        }
    }
}
