using System.Text.Json;
using MseFramework.Data;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Reporting;

/// <summary>The result document. Scripts rely on its names, so they are spelled out here and not derived from ours.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    public static byte[] Of(RunResult run) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", Format);
        json.WriteString("title", run.Title);
        json.WriteNumber("seed", run.Seed);
        json.Strings("versions", run.Versions);
        json.Number("mask", run.Mask > 0 ? run.Mask : null);
        WriteData(json, run.Data, new(run.Mask));
        json.Objects("results", run.Results, result => WriteResult(json, result));
    });

    public static byte[] Of(CheckReport report) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", Format);
        WriteData(json, report.Data, new(0));
        json.Strings("findings", report.Findings);
        json.Objects("analyses", report.Analyses, bound =>
        {
            json.WriteString("name", bound.Analysis.Name);
            json.WriteString("estimator", bound.Analysis.Estimator.Id);
            json.WriteString("status", NameOf(bound.Verdict?.Status ?? Status.Ok));
            json.WriteString("message", bound.Verdict?.Message);
        });
    });

    public static string NameOf(Status status) => Setting.KeyFor(status.ToString());

    private static void WriteData(Utf8JsonWriter json, LoadedData loaded, Mask mask) => json.Object("data", loaded.Dataset, data =>
    {
        json.Strings("lists", data.Lists);
        json.Number("observed", mask.Keep(data.Total));
        json.Strings("notes", mask.Notes(loaded));
        json.Object("rows", loaded.Rows, rows =>
        {
            json.Number("read", mask.Keep(rows.Read));
            json.Number("kept", mask.Keep(rows.Kept));
            json.Number("merged", mask.Keep(rows.Merged));
            json.Number("filtered", mask.Keep(rows.Filtered));
            json.Number("dropped", mask.Keep(rows.Dropped));
        });
    });

    private static void WriteResult(Utf8JsonWriter json, AnalysisResult result)
    {
        json.WriteString("name", result.Name);
        json.WriteString("estimator", result.Estimator);
        WriteEstimate(json, result);
        json.Objects("strata", result.Strata, stratum =>
        {
            json.WriteString("name", stratum.Result.Name);
            json.Strings("levels", stratum.Levels);
            json.Number("exposure", stratum.Exposure);
            json.Number("rate", stratum.Result.Population / stratum.Exposure);
            WriteEstimate(json, stratum.Result);
            WriteDetails(json, stratum.Result);
        });
        WriteDetails(json, result);
    }

    private static void WriteEstimate(Utf8JsonWriter json, AnalysisResult result)
    {
        json.WriteString("status", NameOf(result.Status));
        json.WriteString("message", result.Message);
        json.Strings("warnings", result.Warnings);
        json.Number("observed", result.Observed);
        json.Number("population", result.Population);
        json.WriteBoolean("lowerBound", result.IsLowerBound);
        json.Number("standardError", result.StandardError);
        json.Object("interval", result.Interval, interval =>
        {
            json.Number("lower", interval.Lower);
            json.Number("upper", interval.Upper);
            json.Number("level", interval.Level);
            json.WriteString("method", interval.Method);
            json.WriteBoolean("includesSelection", interval.IncludesSelection);
        });
        json.WriteString("model", result.Model);
        json.Strings("terms", result.Terms);
        json.Objects("parameters", result.Parameters, parameter =>
        {
            json.WriteString("name", parameter.Name);
            json.Number("estimate", parameter.Estimate);
            json.Number("standardError", parameter.StandardError);
        });
        json.Number("logLikelihood", result.Goodness?.LogLikelihood);
        json.Number("deviance", result.Goodness?.Deviance);
        json.Object("criteria", result.Criteria, criteria =>
        {
            foreach (var (name, value) in criteria)
                json.Number(name, value);
        });
        json.Object("selection", result.Selection, selection => WriteSelection(json, selection));
        json.Object("bootstrap", result.Bootstrap, bootstrap => WriteBootstrap(json, bootstrap));
    }

    private static void WriteDetails(Utf8JsonWriter json, AnalysisResult result)
    {
        json.WritePropertyName("details");
        json.Tree(result.Details ?? []);
    }

    private static void WriteSelection(Utf8JsonWriter json, SelectionSummary selection)
    {
        json.WriteString("search", selection.Search);
        json.WriteString("criterion", selection.Criterion);
        json.WriteBoolean("averaged", selection.Averaged);
        json.WriteNumber("considered", selection.Considered);
        json.WriteNumber("fitted", selection.Fitted);
        json.WriteNumber("withoutEstimate", selection.WithoutEstimate);
        json.Objects("best", selection.Best, model =>
        {
            json.WriteString("model", model.Model);
            json.Strings("terms", model.Terms);
            json.Number("population", model.Population);
            json.Number("criterion", model.Criterion);
            json.Number("weight", model.Weight);
            json.WriteBoolean("chosen", model.Chosen);
        });
        json.Objects("steps", selection.Steps, step =>
        {
            json.WriteString("term", step.Term);
            json.WriteBoolean("added", step.Added);
            json.Number("criterion", step.Value);
        });
    }

    private static void WriteBootstrap(Utf8JsonWriter json, BootstrapSummary bootstrap)
    {
        json.WriteNumber("replicates", bootstrap.Replicates);
        json.WriteString("resample", bootstrap.Resample);
        json.WriteNumber("withoutEstimate", bootstrap.WithoutEstimate);
        json.WriteNumber("diverged", bootstrap.Diverged);
        json.Number("standardError", bootstrap.StandardError);
        json.Object("monteCarloError", bootstrap, _ =>
        {
            json.Number("lower", bootstrap.MonteCarloError?.Lower);
            json.Number("upper", bootstrap.MonteCarloError?.Upper);
        });
        json.Number("biasCorrection", bootstrap.BiasCorrection);
        json.Number("acceleration", bootstrap.Acceleration);
        json.WriteNumber("distinctModels", bootstrap.DistinctModels);
        json.Objects("modelsChosen", bootstrap.ModelsChosen, model =>
        {
            json.WriteString("model", model.Model);
            json.Strings("terms", model.Terms);
            json.WriteNumber("count", model.Count);
        });
    }
}
