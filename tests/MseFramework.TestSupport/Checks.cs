using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Xunit;

namespace MseFramework.TestSupport;

public static class Checks
{
    public static JsonNode? At(this JsonNode node, string path) =>
        path.Split('.').Aggregate((JsonNode?)node, (parent, key) => int.TryParse(key, out var index) ? parent?[index] : parent?[key]);

    public static double Number(this JsonNode node, string path) =>
        node.At(path) is not { } value ? throw new InvalidOperationException($"There is no {path} in {node}")
        : value.GetValueKind() == JsonValueKind.String ? double.Parse((string)value!, CultureInfo.InvariantCulture) : (double)value;

    public static string? Text(this JsonNode node, string path) => (string?)node.At(path);

    public static string[] Texts(this JsonNode node, string path) => [.. node.At(path)!.AsArray().Select(item => (string)item!)];

    public static JsonNode[] Items(this JsonNode node, string path) => [.. node.At(path)!.AsArray().Select(item => item!)];

    /// <summary>Terms in a form that does not depend on the order of lists or terms.</summary>
    public static string[] Sorted(IEnumerable<string> terms) =>
        [.. terms.Select(term => string.Join(':', term.Split(':').Order(StringComparer.Ordinal))).Order(StringComparer.Ordinal)];

    /// <summary>Within this share of the expected value, or of 1 if that is smaller.</summary>
    public static void Near(double expected, double actual, double share) =>
        Assert.True(
            expected == actual || Math.Abs(actual - expected) <= share * Math.Max(1, Math.Abs(expected)),
            $"Expected {expected} within {share}, but got {actual}.");

    /// <summary>The result has this value to the digits printed in the source.</summary>
    public static void Prints(this JsonNode result, string path, string printed)
    {
        var decimals = printed.Contains('.') ? printed.Length - printed.IndexOf('.') - 1 : 0;
        Assert.Equal(double.Parse(printed, CultureInfo.InvariantCulture), result.Number(path), 0.51 * Math.Pow(10, -decimals));
    }

    public static void Warns(this JsonNode result, string words) =>
        Assert.Contains(result.Texts("warnings"), warning => warning.Contains(words, StringComparison.Ordinal));
}
