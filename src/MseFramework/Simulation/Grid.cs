using MseFramework.Specs;

namespace MseFramework.Simulation;

/// <summary>One point of a grid: the settings with a single value in place of each list, and the values chosen.</summary>
internal sealed record GridPoint(Node Settings, ImmutableList<KeyValuePair<string, string>> Choices);

/// <summary>Expands each list that stands where a number belongs. Later settings vary fastest.</summary>
internal static class Grid
{
    /// <param name="node">The settings.</param>
    /// <param name="typeOf">The type of each key's value; null for a key that is not known.</param>
    /// <param name="path">The keys that lead here.</param>
    public static IEnumerable<GridPoint> Expand(Mapping node, Func<string, Type?> typeOf, string path = "") => node.Entries.Aggregate(
        (IEnumerable<GridPoint>)[new(new Mapping([], node.Line, node.Column), [])],
        (points, entry) =>
            from point in points
            from value in Values(entry.Value, typeOf(entry.Key.Text), path + entry.Key.Text)
            let entries = (Entry[])[.. ((Mapping)point.Settings).Entries, entry with { Value = value.Settings }]
            select new GridPoint(new Mapping(entries, node.Line, node.Column), point.Choices.AddRange(value.Choices)));

    public static Type? TypeOf(Type record, string key) => Setting.Of(record).FirstOrDefault(setting => setting.Key == key)?.Type;

    private static IEnumerable<GridPoint> Values(Node node, Type? type, string path) => node switch
    {
        Sequence { Items.Count: > 0 } values when type == typeof(double) || type == typeof(long) || type == typeof(int) =>
            values.Items.Select(item => new GridPoint(item, [new(path, (item as Scalar)?.Text ?? "")])),
        Mapping mapping when type is not null && Setting.ValueOf(type) is { } value => Expand(mapping, _ => value, path + "."),
        Mapping mapping when type is not null && IsSettingsRecord(type) => Expand(mapping, key => TypeOf(type, key), path + "."),
        _ => [new(node, [])],
    };

    private static bool IsSettingsRecord(Type type) =>
        type is { IsClass: true, IsAbstract: false, IsArray: false, IsGenericType: false } && type != typeof(string);
}
