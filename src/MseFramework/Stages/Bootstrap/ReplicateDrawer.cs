using MseFramework.Execution;

namespace MseFramework.Stages;

/// <summary>Runs one bootstrap. Replicate r draws only from stream r, so threads and shards cannot change it.</summary>
/// <remarks>The jobs after the resamples are the jackknife's: each leaves one person out of one cell.</remarks>
internal sealed class ReplicateDrawer(
    Dataset data, Resampling resampling, JackknifeRuns jackknife, BootstrapSettings settings, RunContext context)
{
    // A pooled run draws at least this many, so that its own variance can be seen.
    private const int FewestInPart = 10;

    // More than this are kept only in their batches, so that no one part is large.
    private const int MostKeptWhole = 100_000;

    private readonly Dataset[] source = [data];
    private readonly Seed seeds = context.Seed.Child("bootstrap");
    private readonly int resamples = context.PooledRuns > 1
        ? Math.Max((settings.Replicates + context.PooledRuns - 1) / context.PooledRuns, FewestInPart)
        : settings.Replicates;

    private readonly Dictionary<string, (Repeater.Choice Choice, int Count)> choices = [];
    private readonly Lock gate = new();
    private int unhidden;

    public Replicates Draw(Func<Repeater> newRepeater) => resamples > MostKeptWhole
        ? Draw(newRepeater, context)
        : Keeper.Keep(context, "replicates", source, within => Draw(newRepeater, within));

    private Replicates Draw(Func<Repeater> newRepeater, RunContext within)
    {
        var totals = new double[resamples];
        var repeaters = within.InBatches("resamples", resamples + jackknife.Count, newRepeater, RunBatch);
        var commonest = choices
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .OrderByDescending(same => same.Value.Count)
            .Take(Replicates.ModelsShown)
            .Select(same => same.Value.Choice.Describe(same.Value.Count));
        return new(totals, resampling.Name, settings.Interval, jackknife.InfluenceOn(resampling.Population))
        {
            Models = repeaters[0].Selects ? [.. commonest] : null,
            DistinctModels = repeaters[0].Selects ? choices.Count : 0,
            IsPart = context.PooledRuns > 1,
            Unhidden = unhidden,
        };

        void RunBatch(Repeater repeater, int first, int count, RunContext own)
        {
            var batch = Keeper.Keep(own, ("resamples", first), source, _ => Run(repeater, first, count));
            for (var job = first; job < first + count; job++)
            {
                if (job < resamples)
                    totals[job] = batch.Totals[job - first];
                else
                    jackknife.Record(job - resamples, batch.Totals[job - first]);
            }
            Count(batch);
        }
    }

    private ResampleBatch Run(Repeater repeater, int first, int count)
    {
        var totals = new double[count];
        var rounding = resampling.Population?.Rounding ?? 0;
        var refitted = 0;
        for (var i = 0; i < count; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (first + i >= resamples)
            {
                totals[i] = jackknife.Run(first + i - resamples, repeater, context.Seed);
                continue;
            }
            var seed = seeds.Child(first + i);
            resampling.Draw(seed.Child("draw"), repeater.Counts);
            totals[i] = repeater.Run(seed) + rounding;
            // A mask takes the estimate from those with the fewest overlaps, and so with the highest totals.
            if (double.IsNaN(totals[i]) && resampling.DrawUnhidden is { } drawUnhidden)
            {
                drawUnhidden(seed.Child("draw"), repeater.Counts);
                totals[i] = repeater.Run(seed) + rounding;
                refitted++;
            }
            repeater.CountChoice();
        }
        return new(totals, refitted, repeater.TakeChoices());
    }

    private void Count(ResampleBatch batch)
    {
        if (batch is { Unhidden: 0, Choices: null })
            return;
        lock (gate)
        {
            unhidden += batch.Unhidden;
            foreach (var (key, choice) in batch.Choices ?? [])
                choices[key] = (choice, choices.GetValueOrDefault(key).Count + choice.Count);
        }
    }
}
