using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MseFramework.Plugins.Bayesian;

/// <summary>
/// Gibbs sampling for a stick-breaking mixture of independence models, with concentration α ~ Gamma(0.25, 0.25), uniform capture
/// probabilities and p(N) ∝ 1/N. Everyone with one history is shared among the classes at once, so a sweep does not grow with n.
/// </summary>
/// <remarks>The order of the classes and α are drawn with the weights integrated out, because given the weights they barely move.</remarks>
internal sealed class LatentClassChain : IChain
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const double PriorShape = 0.25, PriorRate = 0.25;

    private readonly SeededRandom random;
    private readonly int lists, classes, width;
    private readonly ulong[] histories;
    private readonly double[] counts;
    private readonly double seen;

    // One lane for each class. The tables have a row for each list.
    private readonly double[] missed, chances, shares, sizes, odds, caught;
    private double concentration;

    public LatentClassChain(Dataset data, int classes, int number, Seed seed)
    {
        (random, lists, this.classes, seen) = (new(seed), data.Lists.Length, classes, data.Total);
        width = (classes + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (histories, counts) = ([.. data.Cells.Where((_, i) => data.Counts[i] > 0).Select(cell => cell.On.Mask)], [.. data.Counts.Where(count => count > 0)]);
        (missed, chances, shares, sizes) = (new double[width], new double[width], new double[width], new double[width]);
        (odds, caught) = (new double[lists * width], new double[lists * width]);

        // The chains start from totals of about 1.2 to 10 times the number seen, and from one class to many.
        var total = seen * 1.2 * Math.Pow(2, number);
        concentration = 0.25 * (number + 1);
        for (var c = 0; c < Math.Min(classes, 1 + 2 * number); c++)
        {
            missed[c] = 1;
            for (var list = 0; list < lists; list++)
                missed[c] /= 1 + (odds[list * width + c] = (data.Margin(ListSet.Of(list)) + 1) / total * Math.Exp(random.Normal() / 2));
        }
        Allocate(total - seen);
    }

    [MethodImpl(Hot)]
    public double Sweep()
    {
        SwapNeighbours();
        DrawConcentration();
        var chanceOfBeingMissed = DrawClasses();
        // With p(N) ∝ 1/N the number unseen is negative binomial, a Poisson with a gamma mean.
        var unseen = random.PoissonCount(Math.Min(1e15, random.Gamma(seen) * chanceOfBeingMissed / (1 - chanceOfBeingMissed)));
        Allocate(unseen);
        return seen + unseen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(Hot)]
    private void Allocate(double unseen)
    {
        caught.AsSpan().Clear();
        random.Multinomial(Math.Round(unseen), missed.AsSpan(0, classes), sizes);
        Span<Vector<double>> chance = Lanes(chances), share = Lanes(shares), size = Lanes(sizes), allOdds = Lanes(odds), allCaught = Lanes(caught), none = Lanes(missed);
        for (var h = 0; h < histories.Length; h++)
        {
            for (var v = 0; v < chance.Length; v++)
            {
                var product = none[v];
                for (var rest = histories[h]; rest != 0; rest &= rest - 1)
                    product *= allOdds[BitOperations.TrailingZeroCount(rest) * chance.Length + v];
                chance[v] = product;
            }
            random.Multinomial(counts[h], chances.AsSpan(0, classes), shares);
            for (var v = 0; v < share.Length; v++)
            {
                size[v] += share[v];
                for (var rest = histories[h]; rest != 0; rest &= rest - 1)
                    allCaught[BitOperations.TrailingZeroCount(rest) * share.Length + v] += share[v];
            }
        }
    }

    /// <summary>The sizes have chance α^(K−1) Γ(α + n_K)/Γ(α + N) / Π (α + those in class c or later), so a swap changes one factor.</summary>
    [MethodImpl(Hot)]
    private void SwapNeighbours()
    {
        var later = sizes[classes - 1];
        for (var c = classes - 3; c >= 0; c--)
        {
            if (sizes[c] != sizes[c + 1] && random.NextDouble() * (concentration + later + sizes[c]) < concentration + later + sizes[c + 1])
            {
                (sizes[c], sizes[c + 1]) = (sizes[c + 1], sizes[c]);
                for (var at = c; at < caught.Length; at += width)
                    (caught[at], caught[at + 1]) = (caught[at + 1], caught[at]);
            }
            later += sizes[c + 1];
        }
    }

    [MethodImpl(Hot)]
    private void DrawConcentration()
    {
        var change = 1.5 * random.Normal();
        var (proposed, people, ratio) = (concentration * Math.Exp(change), sizes[classes - 1], 1.0);
        for (var c = classes - 2; c >= 0; c--)
        {
            people += sizes[c];
            ratio *= proposed * (concentration + people) / (concentration * (proposed + people));
        }
        var gain = PriorShape * change - PriorRate * (proposed - concentration) + LogGammaRatio(sizes[classes - 1], proposed) - LogGammaRatio(people, proposed);
        if (random.NextDouble() < ratio * Math.Exp(gain) && proposed > 1e-100)
            concentration = proposed;
    }

    /// <summary>ln Γ(n + proposed) − ln Γ(n + α).</summary>
    private double LogGammaRatio(double n, double proposed) => n > 1e6 ? (proposed - concentration) * Math.Log(n + (proposed + concentration - 1) / 2)
        : MathNet.Numerics.SpecialFunctions.GammaLn(n + proposed) - MathNet.Numerics.SpecialFunctions.GammaLn(n + concentration);

    /// <returns>The chance of being on no list.</returns>
    [MethodImpl(Hot)]
    private double DrawClasses()
    {
        var (later, stick, sum) = (0.0, 1.0, 0.0);
        foreach (var size in sizes)
            later += size;
        for (var c = 0; c < classes; c++)
        {
            later -= sizes[c];
            var (own, rest) = stick == 0 || c == classes - 1 ? (1, 0) : (random.Gamma(1 + sizes[c]), random.Gamma(concentration + later));
            (missed[c], stick) = (stick * own / (own + rest), stick * rest / (own + rest));
            for (var at = c; at < odds.Length; at += width)
            {
                var (on, off) = sizes[c] == 0 && random.NextDouble() is var uniform ? (uniform, 1 - uniform)
                    : (random.Gamma(1 + caught[at]), random.Gamma(1 + sizes[c] - caught[at]));
                (odds[at], missed[c]) = (on / off, missed[c] * off / (on + off));
            }
            sum += missed[c];
        }
        return sum;
    }
}
