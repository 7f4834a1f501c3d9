namespace MseFramework.Numerics;

/// <summary>One column of a design: in stratum s, its value at history h is the number of <see cref="Masks"/>[s] that h includes.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Masks">By stratum.</param>
/// <param name="BaselineOf">For each factor that stands at its first level here, the effect without that factor.</param>
internal sealed record CodedColumn(string Name, ListSet[][] Masks, ImmutableArray<Effect> BaselineOf);

/// <summary>Turns terms with ties and factors into columns, and remembers them.</summary>
internal sealed class TermCoding(Dataset data)
{
    private readonly Dictionary<Term, CodedColumn[]> known = [];

    /// <summary>One column for each combination of levels, the baselines included.</summary>
    public CodedColumn[] ColumnsOf(Term term)
    {
        if (!known.TryGetValue(term, out var columns))
            known[term] = columns = [.. LevelCombinations(term).Select(levels => Code(term, levels))];
        return columns;
    }

    /// <summary>Whether the model leaves a baseline column out. As in R, a factor has contrasts only where its margin is a term.</summary>
    public static bool IsLeftOut(CodedColumn column, ReadOnlySpan<Term> model)
    {
        foreach (var margin in column.BaselineOf)
        {
            if (margin.Order == 0)
                return true;
            foreach (var term in model)
            {
                if (term.Effects.Contains(margin))
                    return true;
            }
        }
        return false;
    }

    private IEnumerable<Dictionary<int, int>> LevelCombinations(Term term) =>
        term.Effects.SelectMany(effect => effect.Factors).Where(use => use.Level is null).Select(use => use.Factor).Distinct().Aggregate(
            (IEnumerable<Dictionary<int, int>>)[[]],
            (combinations, factor) =>
                from combination in combinations
                from level in Enumerable.Range(0, data.Factors[factor].Levels.Length)
                select new Dictionary<int, int>(combination) { [factor] = level });

    private CodedColumn Code(Term term, Dictionary<int, int> levels)
    {
        var atLevels = new Term(term.Effects.Select(effect =>
            effect with { Factors = [.. effect.Factors.Select(use => use with { Level = use.Level ?? levels[use.Factor] })] }));
        var masks = data.Strata.Select(stratum => atLevels.Effects
            .Where(effect => effect.Factors.All(use => stratum.Levels[use.Factor] == use.Level)).Select(effect => effect.Lists).ToArray());
        var margins =
            from effect in term.Effects.Take(1)
            from use in effect.Factors
            where use.Level is null && levels[use.Factor] == 0
            select effect with { Factors = effect.Factors.Remove(use) };
        return new(atLevels.NameIn(data), [.. masks], [.. margins]);
    }
}
