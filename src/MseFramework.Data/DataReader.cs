using System.Globalization;
using CsvHelper;

namespace MseFramework.Data;

/// <summary>A dataset with the account of how it was read.</summary>
internal sealed record LoadedData(Dataset Dataset, IReadOnlyList<string> Notes);

/// <summary>Settings in, dataset out.</summary>
internal static class DataReader
{
    /// <exception cref="InputException">The settings or the file were refused.</exception>
    public static LoadedData Read(DataSettings settings, string folder, CancellationToken cancellation = default)
    {
        var notes = new List<string>();
        var data = (settings.File, settings.Counts) switch
        {
            ({ } file, null) => ReadCsv(Path.Combine(folder, file), settings, notes, cancellation),
            (null, { } counts) => ReadInline(counts),
            _ => throw new InputException(new Problem("'data' needs exactly one of 'file' and 'counts'.") { Setting = ("", null) }),
        };
        return new(Merge(data, settings.Merge ?? new Dictionary<string, IReadOnlyList<string>>(), notes), notes);
    }

    private static Dataset ReadInline(IReadOnlyDictionary<string, string> counts)
    {
        var lists = counts.Keys.SelectMany(Split).Distinct().ToList();
        return new(lists, counts.Select(row => KeyValuePair.Create(
            new Cell(ListSet.Of([.. Split(row.Key).Select(name => lists.IndexOf(name))])),
            ParseCount(row.Value) ?? throw new InputException(new Problem(NotACount(row.Value)) { Setting = ("counts", row.Value) }))));

        static string[] Split(string key) => key.Split('&', StringSplitOptions.TrimEntries);
    }

    private static Dataset ReadCsv(string path, DataSettings settings, List<string> notes, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            throw new InputException(new Problem($"There is no file {path}.") { Setting = ("file", null) });
        using var csv = new CsvParser(new StreamReader(path), CultureInfo.InvariantCulture);
        var header = csv.Read() ? csv.Record!.ToList() : [];
        var count = header.IndexOf(settings.Count ?? "count");
        var lists = settings.Lists ?? [.. header.Where((_, column) => column != count)];
        if (lists.FirstOrDefault(name => !header.Contains(name)) is { } unknown)
            throw new InputException(new Problem($"No column is named '{unknown}'. {Wording.Suggest(unknown, header)}") { Setting = ("lists", unknown) });

        var rows = new Dictionary<Cell, double>();
        while (csv.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            var on = ListSet.Of([.. Enumerable.Range(0, lists.Count).Where(list => csv[header.IndexOf(lists[list])] switch
            {
                "1" => true,
                "0" => false,
                var other => throw Refuse($"'{other}' in column '{lists[list]}' is neither 1 nor 0."),
            })]);
            if (!on.IsEmpty)
                rows[new(on)] = rows.GetValueOrDefault(new(on)) + (count < 0 ? 1 : ParseCount(csv[count]) ?? throw Refuse(NotACount(csv[count])));
        }
        notes.Add($"Columns taken as lists: {string.Join(", ", lists)}.");
        return new(lists, rows);

        InputException Refuse(string message) => new(new Problem(message) { File = path, Line = csv.RawRow });
    }

    private static Dataset Merge(Dataset data, IReadOnlyDictionary<string, IReadOnlyList<string>> merges, List<string> notes)
    {
        if (merges.Values.SelectMany(names => names).FirstOrDefault(name => !data.Lists.Contains(name)) is { } unknown)
            throw new InputException(new Problem($"No list is named '{unknown}'. {Wording.Suggest(unknown, data.Lists)}") { Setting = ("merge", unknown) });
        var renamed = data.Lists.Select(list => merges.FirstOrDefault(merge => merge.Value.Contains(list)).Key ?? list).ToList();
        var lists = renamed.Distinct().ToList();
        notes.AddRange(merges.Select(merge => $"{string.Join(", ", merge.Value)} were merged into {merge.Key}."));
        return new(lists, data.Cells.Select((cell, i) =>
            KeyValuePair.Create(new Cell(ListSet.Of([.. cell.On.Members().Select(list => lists.IndexOf(renamed[list]))])), data.Counts[i])));
    }

    private static double? ParseCount(string text) => ulong.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : null;

    private static string NotACount(string text) => $"'{text}' is not a count. Give a whole number, zero or more.";
}
