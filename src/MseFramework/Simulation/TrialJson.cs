using System.Text.Json;
using System.Text.Json.Serialization;

namespace MseFramework.Simulation;

/// <summary>The body of a study's shard: for each run, each analysis's trial.</summary>
internal static class TrialJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static byte[] Write(Trial[][] trials) => JsonSerializer.SerializeToUtf8Bytes(trials, Options);

    public static Trial[][] Read(byte[] body) => JsonSerializer.Deserialize<Trial[][]>(body, Options)!;
}
