using System.Runtime.CompilerServices;
using MseFramework.Data;
using MseFramework.Results;

namespace MseFramework;

/// <summary>A test, with no model, of whether two lists are independent given the others and the strata.</summary>
/// <remarks>
/// Among the people on any one set of the other lists, all four counts of the pair are known, that of the people on
/// neither too. Each such set in each stratum is one table of a Mantel–Haenszel test. It says nothing of the people
/// on no other list, and dependence of opposite signs in different tables can cancel.
/// </remarks>
public sealed record PairTest
{
    // The allowance, as pairs × cells.
    private const long MostWork = 2_000_000;

    // With many lists they take a second, and every output of a plan has the same ones.
    private static readonly ConditionalWeakTable<DataSummary, Lazy<IReadOnlyList<PairTest>>> Known = [];

    private PairTest(ListSet lists) => Lists = lists;

    /// <summary>The two lists.</summary>
    public ListSet Lists { get; }

    /// <summary>Above 1 if they tend to record the same people. It may be 0 or +∞. Null if it is hidden.</summary>
    public double? OddsRatio { get; private init; }

    /// <summary>Its interval; null if it is 0, +∞ or hidden.</summary>
    public (double Lower, double Upper)? Limits { get; private init; }

    /// <summary>Whether the p-value is exact. If not, the counts are large, and it is from χ².</summary>
    public bool? IsExact { get; private init; }

    /// <summary>The two-sided p-value; null if it is hidden.</summary>
    public double? P { get; private init; }

    /// <summary>The same, adjusted for the number of pairs (Holm 1979).</summary>
    public double? AdjustedP { get; private init; }

    /// <summary>Tests each pair of which the data say anything. It takes three linked lists, and no range.</summary>
    /// <remarks>A test could be solved for a count that the run's mask hides, so one that uses any is hidden.</remarks>
    public static IReadOnlyList<PairTest> All(MseResult run) =>
        Known.GetValue(run.Reading, _ => new(() => Array.AsReadOnly(Find(run)))).Value;

    private static PairTest[] Find(MseResult run)
    {
        // Who is blank depends on the lists, so to divide by such a factor would feign dependence.
        var table = run.Reading.Tables[0];
        var recorded = table.Factors.Where(factor => !factor.Levels.Contains(Factor.Blank));
        var data = table.Pooled([.. recorded.Select(factor => factor.Name)]);
        var lists = data.Lists.Length;
        var work = (long)lists * (lists - 1) / 2 * data.Cells.Length;
        var isUnsuited = (data.Features() & (DataFeatures.UnlinkedLists | DataFeatures.RangedCounts)) != 0;
        if (lists < 3 || work > MostWork || isUnsuited)
            return [];
        var tests =
            from a in data.AllLists.Members()
            from b in data.AllLists.Members()
            where a < b
            select Of(ListSet.Of(a, b), [.. TablesOf(data, a, b)], run);
        return Adjusted([.. tests.OfType<PairTest>()]);
    }

    private static PairTest? Of(ListSet lists, List<FourCounts> tables, MseResult run)
    {
        var test = new MantelHaenszel(tables);
        // That a pair has no test would itself tell of an empty cell.
        if (run.Mask > 0 && (!test.HasInformation || tables.Exists(table => table.Least < run.Mask)))
            return new(lists);
        return !test.HasInformation ? null : new(lists)
        {
            OddsRatio = test.OddsRatio,
            Limits = test.Limits(run.Level),
            IsExact = test.IsExact,
            P = test.PValue(),
        };
    }

    private static IEnumerable<FourCounts> TablesOf(Dataset data, int a, int b)
    {
        var pair = ListSet.Of(a, b);
        var tables = new HashSet<Cell>();
        foreach (var cell in data.Cells)
        {
            var neither = cell with { On = cell.On.Except(pair) };
            var isKnown = cell.MissingTags == 0 && !cell.Unknown.Overlaps(pair);
            if (isKnown && !neither.On.IsEmpty && tables.Add(neither))
                yield return new(On(pair), On(ListSet.Of(a)), On(ListSet.Of(b)), data.CountOf(neither));

            double On(ListSet lists) => data.CountOf(neither with { On = neither.On | lists });
        }
    }

    /// <summary>The ith smallest of m p-values is multiplied by m − i + 1, and their order is kept.</summary>
    /// <remarks>A hidden test counts as p = 1, so that its own value cannot show through the others.</remarks>
    private static PairTest[] Adjusted(PairTest[] tests)
    {
        var remaining = tests.Length;
        var highest = 0.0;
        foreach (var i in Enumerable.Range(0, tests.Length).Where(i => tests[i].P is not null).OrderBy(i => tests[i].P))
        {
            highest = Math.Max(highest, Math.Min(1, remaining-- * tests[i].P!.Value));
            tests[i] = tests[i] with { AdjustedP = highest };
        }
        return tests;
    }
}
