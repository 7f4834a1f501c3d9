using System.Runtime.CompilerServices;
using static MseFramework.Plugins.Bayesian.Vectors;

namespace MseFramework.Plugins.Bayesian;

/// <summary>
/// Hamiltonian Monte Carlo with leapfrog steps (Neal 2011) for a <see cref="PoissonPosterior"/>. It works in the
/// coordinates z of the Laplace approximation, which are nearly standard normal, so one setting suits every table.
/// </summary>
internal sealed class HamiltonianChain : IChain
{
    private const int WarmUp = 50;

    // A quarter turn of a standard normal, π/2, gives a fresh draw, and rounding the steps up adds about the rest.
    private const double TrajectoryLength = 1.4;

    private readonly PoissonPosterior posterior;
    private readonly LaplaceApproximation laplace;
    private readonly SeededRandom random;
    private readonly double[] beta;
    private readonly double[] proposal;
    private readonly double[] momentum;
    private readonly double[] descent;

    // The sums of β − mode and of its square, over the sweeps after the warm-up.
    private readonly double[] shifts;
    private readonly double[] squaredShifts;
    private long sweeps;

    public HamiltonianChain(PoissonPosterior posterior, LaplaceApproximation laplace, Seed seed)
    {
        this.posterior = posterior;
        this.laplace = laplace;
        random = new(seed);
        beta = [.. laplace.Mode];
        proposal = new double[beta.Length];
        momentum = new double[beta.Length];
        descent = new double[beta.Length];
        shifts = new double[beta.Length];
        squaredShifts = new double[beta.Length];
        StartOverdispersed();
    }

    /// <summary>The mean of coefficient j less its mode.</summary>
    public double MeanShift(int j) => shifts[j] / Math.Max(1, sweeps - WarmUp);

    public double MeanSquaredShift(int j) => squaredShifts[j] / Math.Max(1, sweeps - WarmUp);

    /// <returns>N = n + exp(intercept).</returns>
    [MethodImpl(FullyOptimised)]
    public double Sweep()
    {
        // The size varies so that some steps are short enough for any corner.
        var stepSize = (0.15 + 0.85 * random.NextDouble()) / Math.Sqrt(Math.Sqrt(beta.Length));
        var steps = (int)Math.Ceiling(TrajectoryLength / stepSize);
        beta.CopyTo(proposal, 0);
        DrawMomentum();

        var potential = posterior.Evaluate(proposal);
        var startingEnergy = potential + KineticEnergy();
        UpdateMomentum(stepSize / 2);
        for (var step = 1; step <= steps; step++)
        {
            UpdatePosition(stepSize);
            potential = posterior.Evaluate(proposal);
            UpdateMomentum(step == steps ? stepSize / 2 : stepSize);
        }
        if (Math.Log(random.NextDouble()) < startingEnergy - potential - KineticEnergy())
            proposal.CopyTo(beta, 0);

        sweeps++;
        if (sweeps > WarmUp)
            AccumulateMoments();
        return posterior.Seen + Math.Exp(beta[0]);
    }

    /// <summary>Starts twice as spread as the posterior, but nearer where its tails are far from normal.</summary>
    private void StartOverdispersed()
    {
        var highestPotential = posterior.Evaluate(beta) + 6 * beta.Length;
        for (var spread = 2.0; ; spread *= 0.9)
        {
            beta.CopyTo(proposal, 0);
            DrawMomentum();
            UpdatePosition(spread);
            if (posterior.Evaluate(proposal) < highestPotential)
                break;
        }
        proposal.CopyTo(beta, 0);
    }

    private void AccumulateMoments()
    {
        for (var j = 0; j < beta.Length; j++)
        {
            var shift = beta[j] - laplace.Mode[j];
            shifts[j] += shift;
            squaredShifts[j] += shift * shift;
        }
    }

    private void DrawMomentum()
    {
        foreach (ref var entry in momentum.AsSpan())
            entry = random.Normal();
    }

    private double KineticEnergy()
    {
        var sum = 0.0;
        foreach (var entry in momentum)
            sum += entry * entry / 2;
        return sum;
    }

    /// <summary>β ← β + time · Σ_j momentum_j · axis_j.</summary>
    [MethodImpl(FullyOptimised)]
    private void UpdatePosition(double time)
    {
        for (var j = 0; j < proposal.Length; j++)
        {
            var axis = laplace.Axes[j];
            var distance = time * momentum[j];
            for (var i = 0; i <= j; i++)
                proposal[i] += distance * axis[i];
        }
    }

    /// <summary>momentum_j ← momentum_j + time · axis_jᵀ ∇ ln posterior.</summary>
    [MethodImpl(FullyOptimised)]
    private void UpdateMomentum(double time)
    {
        posterior.Descent(descent);
        for (var j = 0; j < momentum.Length; j++)
        {
            var axis = laplace.Axes[j];
            var force = 0.0;
            for (var i = 0; i <= j; i++)
                force += axis[i] * descent[i];
            momentum[j] += time * force;
        }
    }
}
