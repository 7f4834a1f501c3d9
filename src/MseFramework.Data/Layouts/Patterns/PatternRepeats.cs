using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>How often the patterns repeat: never in a table of counts, and by chance among people.</summary>
/// <param name="table">The table.</param>
/// <param name="survey">What the table holds.</param>
/// <param name="free">The columns that the spec gives no use.</param>
/// <param name="pattern">The columns of the lists, or that of the histories.</param>
internal sealed class PatternRepeats(Table table, Survey survey, List<int> free, List<int> pattern)
{
    private const double FewestPairsPerRow = 0.75;

    private readonly ColumnProfile[] profiles = survey.Profiles;

    private bool HoldsHistories => profiles[pattern[0]].IsHistory || profiles[pattern[0]].HasAmpersand;

    /// <summary>A table of counts has each pattern once in a stratum; one row a person repeats them.</summary>
    public bool IsTabulated(List<int> counts)
    {
        var describing = Enumerable.Range(0, table.Columns.Count).Except(counts).Where(DescribesCell);
        return survey.Rows > 1 && survey.Rows == survey.Sample.Count && survey.PairsAlikeIn([.. describing]) == 0;

        bool DescribesCell(int column) =>
            profiles[column] is { IsOnOff: true } or { IsHistory: true } or { HasAmpersand: true }
            || !free.Contains(column) || pattern.Contains(column)
            || survey.Distinct(column) <= survey.Sample.Count / 3;
    }

    /// <summary>Whether no pattern repeats, among too many rows for that to be chance.</summary>
    public bool HasEachPatternOnce()
    {
        var possible = 1L << Math.Min(pattern.Count, 40);
        var hasEnoughRows = survey.Rows >= 6 && survey.Rows > 2 * pattern.Count && 4 * survey.Rows >= possible;
        return hasEnoughRows && IsTabulated([]);
    }

    /// <summary>
    /// Whether most patterns are there, and more equally often than even equal chances would leave them.
    /// </summary>
    public bool HasPatternsEvenly()
    {
        var rows = survey.Tally(pattern);
        var lists = pattern is [var history] ? profiles[history].LongestHistory : pattern.Count;
        var needed = survey.Rows <= 2 * rows.Count ? Surprise.Some : Surprise.Strong;
        var hasMostPatterns = rows.Count >= Math.Max(3, Math.Pow(2, lists - 1));
        return hasMostPatterns && survey.Rows > rows.Count && Surprise.OfLikeness([rows]) >= needed;
    }

    /// <summary>How many pairs of rows with the same labels share a pattern, and how many would among people.</summary>
    /// <returns>Null if there is too little to compare.</returns>
    public (double Found, double Expected)? Among(List<int> labels)
    {
        var comparable = survey.PairsAlikeIn(labels);
        var hasOneList = pattern.Count == 1 && !HoldsHistories;
        if (comparable < FewestPairsPerRow * survey.Sample.Count || survey.Rows < 3 || hasOneList)
            return null;
        return (survey.PairsAlikeIn([.. labels, .. pattern]), comparable * ChanceOfSamePattern());
    }

    /// <summary>For two people drawn at random, if the lists were independent.</summary>
    private double ChanceOfSamePattern()
    {
        if (pattern is not [var history])
        {
            return pattern.Aggregate(1.0, (chance, list) =>
                chance * survey.Tally([list]).Sum(rows => Math.Pow(rows / survey.Sample.Count, 2)));
        }
        if (!profiles[history].IsHistory)
            return 1.0 / survey.Distinct(history);
        var places = profiles[history].LongestHistory;
        return Enumerable.Range(0, places).Aggregate(1.0, (chance, place) =>
            chance * ChanceOfSame(cells => cells[history].PadLeft(places, '0')[place] == '1'));

        double ChanceOfSame(Func<string[], bool> isOn)
        {
            var share = (double)survey.Sample.Count(isOn) / survey.Sample.Count;
            return share * share + (1 - share) * (1 - share);
        }
    }
}
