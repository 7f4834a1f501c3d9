namespace MseFramework.Reporting;

/// <summary>A table for other programs: one row of headers, and then one row for each thing.</summary>
/// <param name="Name">What its sheet is called.</param>
/// <param name="Headers">The names of the columns.</param>
/// <param name="Rows">Each value is a string, a double, a bool or null.</param>
internal sealed record TidyTable(string Name, IReadOnlyList<string> Headers, IEnumerable<object?[]> Rows)
{
    /// <summary>A name for a column that none of the others has.</summary>
    public static string Unused(string name, IEnumerable<string> others) =>
        others.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unused($"{name}-column", others) : name;
}
