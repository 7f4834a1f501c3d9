namespace MseFramework.Plugins.Ctmc;

/// <summary>
/// Where the fits of a search start: at the parent model's, moved as the added term moved the fit when it was last
/// tried.
/// </summary>
internal sealed class WarmStarts
{
    private readonly List<Term> parentTerms = [];
    private readonly List<double> parentTheta = [];

    // For each added term, the change in the parent's parameters and then the term's own value.
    private readonly Dictionary<Term, List<double>> shifts = new(ReferenceEqualityComparer.Instance);

    // The added terms whose shift leads to the maximum itself, as they were fitted with the present parent.
    private readonly List<Term> fitted = [];

    public void Forget()
    {
        fitted.Clear();
        parentTerms.Clear();
        parentTheta.Clear();
        foreach (var shift in shifts.Values)
            shift.Clear();
    }

    public void SetParent(List<Term> terms, ReadOnlySpan<double> theta)
    {
        if (!ExtendsParent(terms))
            Forget();
        fitted.Clear();
        parentTerms.Clear();
        parentTheta.Clear();
        parentTerms.AddRange(terms);
        parentTheta.AddRange(theta);
    }

    /// <summary>Overwrites the entries of <paramref name="theta"/> that earlier fits say something about.</summary>
    public void Suggest(List<Term> terms, Span<double> theta)
    {
        for (var j = 0; j < terms.Count; j++)
        {
            var inParent = IndexInParent(terms[j]);
            if (inParent >= 0)
                theta[j] = parentTheta[inParent];
        }
        if (!ExtendsParent(terms) || !shifts.TryGetValue(terms[^1], out var shift) || shift.Count == 0)
            return;
        for (var j = 0; j < shift.Count - 1; j++)
            theta[j] += shift[j];
        theta[^1] = shift[^1];
    }

    public void Remember(List<Term> terms, ReadOnlySpan<double> theta)
    {
        if (!ExtendsParent(terms))
            return;
        var shift = EmptyShift(terms[^1]);
        fitted.Add(terms[^1]);
        for (var j = 0; j < theta.Length; j++)
            shift.Add(theta[j] - (j < parentTheta.Count ? parentTheta[j] : 0));
    }

    public bool KnowsMaximum(List<Term> terms) => ExtendsParent(terms) && fitted.Contains(terms[^1]);

    /// <summary>Takes a forecast of how this term will move the parent's fit.</summary>
    public void Expect(Term term, ReadOnlySpan<double> shift) => EmptyShift(term).AddRange(shift);

    private List<double> EmptyShift(Term term)
    {
        if (!shifts.TryGetValue(term, out var shift))
            shift = shifts[term] = [];
        shift.Clear();
        return shift;
    }

    /// <summary>Whether these are the parent's terms and one more.</summary>
    private bool ExtendsParent(List<Term> terms)
    {
        for (var j = 0; j < parentTerms.Count && j < terms.Count; j++)
        {
            if (!ReferenceEquals(terms[j], parentTerms[j]))
                return false;
        }
        return terms.Count == parentTerms.Count + 1;
    }

    private int IndexInParent(Term term)
    {
        for (var j = 0; j < parentTerms.Count; j++)
        {
            if (ReferenceEquals(parentTerms[j], term))
                return j;
        }
        return -1;
    }
}
