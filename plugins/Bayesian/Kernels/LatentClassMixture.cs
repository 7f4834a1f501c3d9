using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static MseFramework.Plugins.Bayesian.Vectors;
using Lanes = System.Numerics.Vector<double>;

namespace MseFramework.Plugins.Bayesian;

/// <summary>
/// A mixture of independence models (Manrique-Vallier 2016), and the people in its classes. History h has the chance
/// P(h) = Σ_c π_c Π_j p_jc^h_j (1 − p_jc)^(1 − h_j), with the stick-breaking weights π_c = V_c Π_{d&lt;c} (1 − V_d).
/// </summary>
/// <remarks>Each table has a column for each class, so that a vector works on several classes at once.</remarks>
internal sealed class LatentClassMixture
{
    private readonly HistoryTree tree;

    // A row for each node of the tree: each class's term of P(h), or the people whom the node and its offspring have.
    private readonly double[] terms;
    private readonly double[] shares;

    public LatentClassMixture(Dataset data, int classes)
    {
        Lists = data.Lists.Length;
        Classes = classes;
        Seen = data.Total;
        Width = Padded(classes);
        tree = new(data);
        Odds = NewTable();
        Complements = NewTable();
        People = NewTable();
        Weights = new double[Width];
        Missed = new double[Width];
        terms = new double[tree.Nodes.Length * Width];
        shares = new double[tree.Nodes.Length * Width];
    }

    public int Lists { get; }

    public int Classes { get; }

    /// <summary>The length of a table's row: the classes, padded to whole vectors.</summary>
    public int Width { get; }

    public double Seen { get; }

    public int Histories => tree.Histories;

    /// <summary>
    /// A row for each list, with the odds of capture p_jc / (1 − p_jc). The last row has the stick odds
    /// (1 − V_c) / V_c, of being in a later class against this one. An entry of 0 stays 0.
    /// </summary>
    public double[] Odds { get; }

    /// <summary>1 / (1 + odds), which is 1 − p_jc or V_c, as of the last <see cref="UpdateChances"/>.</summary>
    public double[] Complements { get; }

    /// <summary>π_c, as of the last <see cref="UpdateChances"/>.</summary>
    public double[] Weights { get; }

    /// <summary>π_c Π_j (1 − p_jc), as of the last <see cref="UpdateChances"/>.</summary>
    public double[] Missed { get; }

    /// <summary>A row for each list, with each class's people on it. The last row is <see cref="Sizes"/>.</summary>
    public double[] People { get; }

    /// <summary>The people in each class, seen or not.</summary>
    public Span<double> Sizes => People.AsSpan(Lists * Width);

    public double[] NewTable() => new double[(Lists + 1) * Width];

    /// <summary>Works out what follows from the odds.</summary>
    /// <returns>P(0), the chance of being on no list.</returns>
    [MethodImpl(FullyOptimised)]
    public double UpdateChances()
    {
        var odds = LanesOf(Odds);
        var complements = LanesOf(Complements);
        var weights = LanesOf(Weights);
        var missed = LanesOf(Missed);
        for (var v = 0; v < odds.Length; v++)
            complements[v] = Lanes.One / (Lanes.One + odds[v]);

        var sticksAt = Lists * Width;
        var stickLeft = 1.0;
        for (var c = 0; c < Classes; c++)
        {
            var weight = stickLeft * Complements[sticksAt + c];
            Weights[c] = weight;
            stickLeft = Odds[sticksAt + c] * weight;
        }

        var sum = Lanes.Zero;
        for (var v = 0; v < missed.Length; v++)
        {
            var product = weights[v];
            for (var at = v; at < Lists * missed.Length; at += missed.Length)
                product *= complements[at];
            missed[v] = product;
            sum += product;
        }
        return Vector.Sum(sum);
    }

    /// <summary>
    /// Draws everyone's class. Those with one history go in one multinomial draw, so the cost does not grow with n.
    /// </summary>
    [MethodImpl(FullyOptimised)]
    public void Allocate(double unseen, SeededRandom random)
    {
        random.Multinomial(unseen, Missed.AsSpan(0, Classes), shares.AsSpan(0, Width));
        FindTerms();
        for (var h = 1; h < tree.Nodes.Length; h++)
        {
            var own = shares.AsSpan(h * Width, Width);
            own.Clear();
            if (tree.Nodes[h].Count > 0)
                random.Multinomial(tree.Nodes[h].Count, terms.AsSpan(h * Width, Classes), own);
        }
        AddUpPeople();
    }

    /// <summary>Sets <see cref="People"/> to their means given the odds, with n P(0) / (1 − P(0)) unseen.</summary>
    [MethodImpl(FullyOptimised)]
    public void Expect()
    {
        var chanceMissed = UpdateChances();
        var nodes = tree.Nodes;
        var vectors = Width / Lanes.Count;
        ref var term = ref First(terms);
        ref var share = ref First(shares);
        ref var odds = ref First(Odds);
        var missed = LanesOf(Missed);
        for (var v = 0; v < missed.Length; v++)
        {
            Unsafe.Add(ref term, v) = missed[v];
            Unsafe.Add(ref share, v) = missed[v] * (Seen / (1 - chanceMissed));
        }
        for (var h = 1; h < nodes.Length; h++)
        {
            var (parent, list, count) = nodes[h];
            ref var own = ref Unsafe.Add(ref term, h * vectors);
            ref var ofParent = ref Unsafe.Add(ref term, parent * vectors);
            ref var ofList = ref Unsafe.Add(ref odds, list * vectors);
            var sum = Lanes.Zero;
            for (nint v = 0; v < vectors; v++)
                sum += Unsafe.Add(ref own, v) = Unsafe.Add(ref ofParent, v) * Unsafe.Add(ref ofList, v);
            var scale = new Lanes(count > 0 ? count / Vector.Sum(sum) : 0);
            ref var people = ref Unsafe.Add(ref share, h * vectors);
            for (nint v = 0; v < vectors; v++)
                Unsafe.Add(ref people, v) = scale * Unsafe.Add(ref own, v);
        }
        AddUpPeople();
    }

    /// <summary>Σ_h y_h ln P(h) − n ln(1 − P(0)), which is what summing over N leaves when p(N) ∝ 1/N.</summary>
    [MethodImpl(FullyOptimised)]
    public double LogLikelihood()
    {
        var chanceMissed = UpdateChances();
        var sum = -Seen * Math.Log(1 - chanceMissed);
        FindTerms();
        for (var h = 1; h < tree.Nodes.Length; h++)
        {
            var chance = Lanes.Zero;
            foreach (var term in LanesOf(terms.AsSpan(h * Width, Width)))
                chance += term;
            sum += tree.Nodes[h].Count > 0 ? tree.Nodes[h].Count * Math.Log(Vector.Sum(chance)) : 0;
        }
        return sum;
    }

    /// <summary>
    /// On the log-odds, a uniform p has the density p (1 − p), and V ~ Beta(1, α) a multiple of (1 − V)^α V.
    /// </summary>
    [MethodImpl(FullyOptimised)]
    public double LogPrior(double concentration)
    {
        var sticksAt = Lists * Width;
        var sum = 0.0;
        for (var at = 0; at < Odds.Length; at++)
        {
            if (Odds[at] == 0)
                continue;
            var complement = 1 / (1 + Odds[at]);
            var chance = Odds[at] * complement;
            sum += at < sticksAt
                ? Math.Log(chance * complement)
                : concentration * Math.Log(chance) + Math.Log(complement);
        }
        return sum;
    }

    // The loops over the tree check no bounds: its indices fit these tables, and checks would cost as much as the sums.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes First(double[] table) => ref MemoryMarshal.GetReference(LanesOf(table));

    /// <summary>A history's terms are its parent's, times the odds of its own list.</summary>
    [MethodImpl(FullyOptimised)]
    private void FindTerms()
    {
        Missed.CopyTo(terms, 0);
        var all = LanesOf(terms);
        var odds = LanesOf(Odds);
        var vectors = Width / Lanes.Count;
        for (var h = 1; h < tree.Nodes.Length; h++)
        {
            var (parent, list, _) = tree.Nodes[h];
            for (var v = 0; v < vectors; v++)
                all[h * vectors + v] = all[parent * vectors + v] * odds[list * vectors + v];
        }
    }

    /// <summary>Passes each node's people on to its list and to its parent. The root ends with everyone.</summary>
    [MethodImpl(FullyOptimised)]
    private void AddUpPeople()
    {
        var nodes = tree.Nodes;
        var vectors = Width / Lanes.Count;
        var people = LanesOf(People);
        for (var v = 0; v < people.Length; v++)
            people[v] = Lanes.Zero;
        ref var share = ref First(shares);
        for (var h = nodes.Length - 1; h > 0; h--)
        {
            ref var own = ref Unsafe.Add(ref share, h * vectors);
            ref var ofParent = ref Unsafe.Add(ref share, nodes[h].Parent * vectors);
            ref var ofList = ref people[nodes[h].List * vectors];
            for (nint v = 0; v < vectors; v++)
            {
                Unsafe.Add(ref ofList, v) += Unsafe.Add(ref own, v);
                Unsafe.Add(ref ofParent, v) += Unsafe.Add(ref own, v);
            }
        }
        for (var v = 0; v < vectors; v++)
            people[Lists * vectors + v] = Unsafe.Add(ref share, v);
    }
}
