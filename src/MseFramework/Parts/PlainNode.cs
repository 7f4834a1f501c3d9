using System.Text.Json.Nodes;

namespace MseFramework.Parts;

/// <summary>A node of an estimator's details, which may hold numbers that JSON cannot. One member is set.</summary>
internal sealed record PlainNode
{
    public Dictionary<string, PlainNode?>? Members { get; init; }

    public PlainNode?[]? Items { get; init; }

    public double? Number { get; init; }

    public long? Whole { get; init; }

    public string? Text { get; init; }

    public bool? Flag { get; init; }

    /// <exception cref="NotSupportedException">It holds a value that might not come back as it was.</exception>
    public static PlainNode? Of(JsonNode? node) => node switch
    {
        null => null,
        JsonObject members => new() { Members = members.ToDictionary(pair => pair.Key, pair => Of(pair.Value)) },
        JsonArray items => new() { Items = [.. items.Select(Of)] },
        JsonValue value when value.TryGetValue(out double number) => new() { Number = number },
        JsonValue value when value.TryGetValue(out int whole) => new() { Whole = whole },
        JsonValue value when value.TryGetValue(out long whole) => new() { Whole = whole },
        JsonValue value when value.TryGetValue(out string? text) => new() { Text = text },
        JsonValue value when value.TryGetValue(out bool flag) => new() { Flag = flag },
        _ => throw new NotSupportedException(),
    };

    public JsonNode ToNode() => this switch
    {
        { Members: { } members } =>
            new JsonObject(members.Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.ToNode()))),
        { Items: { } items } => new JsonArray([.. items.Select(item => item?.ToNode())]),
        { Number: { } number } => number,
        { Whole: >= int.MinValue and <= int.MaxValue and var whole } => (int)whole,
        { Whole: { } whole } => whole,
        { Flag: { } flag } => flag,
        _ => Text!,
    };
}
