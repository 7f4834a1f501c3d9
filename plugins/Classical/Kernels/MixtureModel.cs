using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Plugins.Classical;

/// <summary>
/// M0, Mt, Mh and Mth in log-linear form (Rivest and Baillargeon 2007). A history h of j lists has
/// ln P(h) = Σ_{i in h} β_i + Σ_e γ_e x_e(j) − ln(1 + Z), where the x_e are the columns for heterogeneity, and Z sums
/// the unnormalised chances of the histories that can be seen.
/// </summary>
/// <remarks>
/// The sum of Π exp(β) over all histories of j lists is a coefficient of the polynomial Π (1 + exp(β) t). Holding one
/// or two lists in it gives the moments of the sufficient statistics, whose covariance is the information. Where the
/// lists share one β, that is one more column x(j) = j.
/// </remarks>
internal sealed class MixtureModel : CaptureModel
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Captures data;
    private readonly int lists;

    // x_e(j), and where γ starts among the parameters: after a β for each list, or at once.
    private readonly double[][] columns;
    private readonly int gammaAt;

    // By parameter: its sufficient statistic, and one person's mean contribution to that.
    private readonly double[] statistics;
    private readonly double[] moments;

    // By list: β_i and its exponential.
    private readonly double[] logOdds;
    private readonly double[] odds;

    // By number of lists j: Σ_e γ_e x_e(j) and its exponential, and the unnormalised chance of j.
    private readonly double[] logWeights;
    private readonly double[] weights;
    private readonly double[] byCount;

    // Rows by list, each by j: the polynomial of the earlier lists, and what the later ones make of being on j so far.
    private readonly double[] earlier;
    private readonly double[] later;
    private readonly double[] polynomial;

    // Z.
    private double seenSum;
    private double sumOfLogChances;

    public MixtureModel(Captures data, bool byList, Heterogeneity? form, int[] chosen) : base(data)
    {
        this.data = data;
        lists = data.Sizes.Length;
        gammaAt = byList ? lists : 0;
        var shared = byList ? 0 : 1;
        columns = new double[shared + chosen.Length][];
        statistics = new double[gammaAt + columns.Length];
        Point = new double[statistics.Length];
        for (var e = 0; e < columns.Length; e++)
        {
            columns[e] = new double[lists + 1];
            for (var j = 1; j <= lists; j++)
            {
                columns[e][j] = e < shared ? j : form!.Value(chosen[e - shared], j);
                statistics[gammaAt + e] += columns[e][j] * data.Frequencies[j];
            }
        }
        data.Sizes.AsSpan(0, gammaAt).CopyTo(statistics);
        Names.AddRange(byList ? data.Lists.AsSpan() : ["every list"]);
        foreach (var column in chosen)
            Names.Add(form!.NameOf(column));

        // Start from a total of 1.5 times the number seen, and no heterogeneity.
        var roughTrials = 1.5 * Seen * (byList ? 1 : lists);
        for (var j = 0; j < gammaAt + shared; j++)
            Point[j] = statistics[j] > 0 ? Math.Log(statistics[j] / (roughTrials - statistics[j])) : 0;

        moments = new double[Point.Length];
        logOdds = new double[lists];
        odds = new double[lists];
        logWeights = new double[lists + 1];
        weights = new double[lists + 1];
        byCount = new double[lists + 1];
        polynomial = new double[lists + 1];
        earlier = new double[gammaAt * (lists + 1)];
        later = new double[gammaAt * (lists + 1)];
    }

    protected override double ChanceOfBeingSeen => seenSum / (1 + seenSum);

    protected override double SumOfLogChances => sumOfLogChances;

    /// <summary>The sum of the unnormalised chances of the histories that the likelihood covers.</summary>
    private double Normaliser => KnownUnseen is null ? seenSum : 1 + seenSum;

    /// <summary>The people whom the likelihood covers.</summary>
    private double People => Seen + (KnownUnseen ?? 0);

    /// <summary>Starts where a model with other columns ended, and at 0 for those that it lacked.</summary>
    public void StartFrom(MixtureModel other)
    {
        var named = Math.Max(gammaAt, 1);
        other.Point.AsSpan(0, named).CopyTo(Point);
        for (var j = named; j < Point.Length; j++)
            Point[j] = other.Names.LastIndexOf(Names[j]) is var own && own >= named ? other.Point[own] : 0;
    }

    public override double LogChanceOf(ListSet history)
    {
        var sum = logWeights[history.Count] - Math.Log(1 + seenSum);
        for (var rest = history.Mask; rest != 0; rest &= rest - 1)
            sum += logOdds[BitOperations.TrailingZeroCount(rest)];
        return sum;
    }

    /// <summary>Observed less fitted people, by the number of lists that they are on.</summary>
    public double[] Residuals()
    {
        var residuals = new double[lists + 1];
        for (var j = 0; j <= lists; j++)
            residuals[j] = data.Frequencies[j] - People * byCount[j] / Normaliser;
        return residuals;
    }

    /// <summary>The score is each sufficient statistic less its mean.</summary>
    [MethodImpl(Hot)]
    public override void Differentiate(Span<double> descent, Span<double> logUnseen, bool observed)
    {
        for (var list = gammaAt - 1; list >= 0; list--)
        {
            var own = Row(later, list);
            if (list == lists - 1)
                weights.CopyTo(own);
            for (var j = 1; j <= list + 1 && list < lists - 1; j++)
                own[j] = Row(later, list + 1)[j] + odds[list + 1] * Row(later, list + 1)[j + 1];
            moments[list] = odds[list] * Dot(Row(earlier, list)[..(list + 1)], own[1..]) / Normaliser;
        }
        for (var e = 0; e < columns.Length; e++)
            moments[gammaAt + e] = Dot(byCount, columns[e]) / Normaliser;
        for (var j = 0; j < moments.Length; j++)
        {
            descent[j] = statistics[j] - People * moments[j];
            logUnseen[j] = KnownUnseen is null ? -moments[j] : 0;
        }
    }

    /// <summary>People · (E[s sᵀ] − E[s] E[s]ᵀ), for one person's statistics s; the upper triangle.</summary>
    [MethodImpl(Hot)]
    public override void AddInformation(SymmetricSystem information, bool observed)
    {
        var scale = People / Normaliser;
        for (var a = 0; a < gammaAt; a++)
        {
            var row = information.Row(a);
            row[a] += People * moments[a];
            // The polynomial takes in each list but a, in turn.
            Row(earlier, a).CopyTo(polynomial);
            for (var b = a + 1; b < lists; b++)
            {
                row[b] += scale * odds[a] * odds[b] * Dot(polynomial.AsSpan(0, b), Row(later, b)[2..]);
                Multiply(polynomial.AsSpan(0, b + 1), odds[b]);
            }
            for (var j = 0; j < lists; j++)
                polynomial[j] *= weights[j + 1];
            for (var e = 0; e < columns.Length; e++)
                row[gammaAt + e] += scale * odds[a] * Dot(polynomial.AsSpan(0, lists), columns[e].AsSpan(1));
        }
        for (var e = 0; e < columns.Length; e++)
        {
            for (var j = 0; j <= lists; j++)
                polynomial[j] = byCount[j] * columns[e][j];
            for (var f = e; f < columns.Length; f++)
                information.Row(gammaAt + e)[gammaAt + f] += scale * Dot(polynomial, columns[f]);
        }
        information.AddOuterProduct(moments, -People);
    }

    [MethodImpl(Hot)]
    protected override void MoveTo(ReadOnlySpan<double> point)
    {
        byCount.AsSpan().Clear();
        byCount[0] = 1;
        for (var list = 0; list < lists; list++)
        {
            odds[list] = 1;
            if (list < gammaAt)
            {
                // An empty list has odds of exactly 0; its parameter stays in the count, and is never moved.
                logOdds[list] = statistics[list] > 0 ? point[list] : double.NegativeInfinity;
                odds[list] = Math.Exp(logOdds[list]);
                byCount.CopyTo(Row(earlier, list));
            }
            Multiply(byCount.AsSpan(0, list + 2), odds[list]);
        }
        byCount[0] = 0;
        seenSum = 0;
        for (var j = 1; j <= lists; j++)
        {
            logWeights[j] = 0;
            for (var e = 0; e < columns.Length; e++)
                logWeights[j] += point[gammaAt + e] * columns[e][j];
            weights[j] = Math.Exp(logWeights[j]);
            byCount[j] *= weights[j];
            seenSum += byCount[j];
        }
        sumOfLogChances = Dot(point, statistics) - Seen * Math.Log(1 + seenSum);
    }

    /// <summary>Multiplies a polynomial, whose last coefficient is still 0, by 1 + factor · t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Span<double> coefficients, double factor)
    {
        for (var j = coefficients.Length - 1; j > 0; j--)
            coefficients[j] += factor * coefficients[j - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(double[] table, int list) => table.AsSpan(list * (lists + 1), lists + 1);
}
