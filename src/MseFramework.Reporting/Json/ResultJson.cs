using System.Text.Json;

namespace MseFramework.Reporting;

/// <summary>
/// The result document. Scripts rely on its names, so they are spelled out here and not derived from ours.
/// </summary>
internal static class ResultJson
{
    public const int Format = 1;

    public static byte[] Of(MseResult run) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", Format);
        if (!run.IsComplete)
            json.Object("incomplete", run, _ => json.Strings("unfinished", run.Unfinished));
        json.WriteString("title", run.Title);
        json.WriteNumber("seed", run.Seed);
        json.Strings("versions", run.Versions);
        json.Number("mask", run.Mask > 0 ? run.Mask : null);
        json.Number("per", run.Per);
        WriteData(json, run.Reading, new(run.Mask));
        FitJson.WritePairs(json, run);
        var standings = new Standings(run);
        json.Objects("results", run.Results, result => WriteResult(json, result, run, standings));
    });

    public static byte[] Of(DataCheck check) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", Format);
        WriteData(json, check.Reading, new(0));
        json.Strings("findings", check.Findings);
        json.Objects("offers", check.Reading.Offers, offer =>
        {
            json.WriteString("if", offer.Condition);
            json.Strings("settings", offer.Settings);
        });
        json.Objects("analyses", check.Analyses, analysis =>
        {
            json.WriteString("name", analysis.Name);
            json.WriteString("estimator", analysis.Method!.Estimator);
            json.WriteString("status", Prose.NameOf(analysis.Status));
            json.WriteString("message", analysis.Reason?.ToString());
        });
    });

    private static void WriteData(Utf8JsonWriter json, DataSummary reading, Mask mask)
    {
        json.Object("data", reading, _ =>
        {
            json.Strings("lists", reading.Dataset.Lists);
            json.Number("observed", mask.Keep(reading.Dataset.Total));
            json.Strings("notes", mask.Notes(reading));
            WriteRowCounts(json, reading, mask);
        });
    }

    private static void WriteRowCounts(Utf8JsonWriter json, DataSummary reading, Mask mask)
    {
        if (reading.Rows is not var (kept, merged, filtered, dropped))
        {
            json.WriteNull("rows");
            return;
        }
        json.WriteStartObject("rows");
        json.Number("read", mask.Keep(kept + merged + filtered + dropped));
        json.Number("kept", mask.Keep(kept));
        json.Number("merged", mask.Keep(merged));
        json.Number("filtered", mask.Keep(filtered));
        json.Number("dropped", mask.Keep(dropped));
        json.WriteEndObject();
    }

    private static void WriteResult(Utf8JsonWriter json, AnalysisResult result, MseResult run, Standings standings)
    {
        var mask = new Mask(run.Mask);
        json.WriteString("name", result.Name);
        json.WriteString("estimator", result.Method!.Estimator);
        if (result.Method!.Note is { } note)
            json.WriteString("note", note);
        json.WriteBoolean("leads", result == standings.Leader);
        json.WriteString("setAside", standings.MarkOf(result));
        WriteRate(json, result, Rate.Of(result)?.Exposure);
        WriteEstimate(json, result, FittedCell.AnyHidden(result, mask));
        json.Objects("lists", Completeness.OfLists(result, run), row =>
        {
            json.WriteString("name", row.List);
            json.Number("observed", mask.Keep(row.Size));
            WriteCompleteness(json, row.Seen);
        });
        json.Objects("strata", result.Strata, stratum =>
        {
            json.WriteString("name", stratum.Result.Name);
            json.Strings("levels", stratum.Levels);
            WriteRate(json, stratum.Result, stratum.Exposure);
            // The pooled counts, less one stratum's, could be the hidden counts of another.
            WriteEstimate(json, stratum.Result, hidesCounts: run.Mask > 0);
            WriteDetails(json, stratum.Result);
        });
        WriteDetails(json, result);
    }

    private static void WriteEstimate(Utf8JsonWriter json, AnalysisResult result, bool hidesCounts)
    {
        json.WriteString("status", Prose.NameOf(result.Status));
        json.WriteString("message", result.Reason?.ToString());
        json.Strings("warnings", result.Notices.Select(notice => notice.ToString()));
        json.Objects("notices", result.Notices, notice =>
        {
            json.WriteString("code", notice.Code);
            json.WriteString("text", notice.ToString());
        });
        json.Number("observed", result.Observed);
        json.Number("population", result.Population);
        json.WriteBoolean("lowerBound", result.IsLowerBound);
        json.Number("standardError", result.StandardError);
        var source = ErrorSource.Of(result);
        json.WriteString("standardErrorKind", source?.Kind);
        json.Flag("standardErrorIncludesSelection", source?.IncludesSelection);
        json.Object("interval", result.Interval, interval =>
        {
            json.Number("lower", interval.Lower);
            json.Number("upper", interval.Upper);
            json.Number("level", interval.Level);
            json.WriteString("method", interval.Method);
            json.WriteBoolean("includesSelection", interval.IncludesSelection);
        });
        WriteCompleteness(json, Completeness.Of(result));
        json.WriteString("model", result.Model);
        json.Strings("terms", result.Terms);
        json.Strings("assumptions", result.Assumptions);
        json.Objects("parameters", result.Parameters, parameter =>
        {
            json.WriteString("name", parameter.Name);
            json.Number("estimate", parameter.Estimate);
            json.Number("standardError", parameter.StandardError);
            json.WriteString("scale", parameter.Scale);
        });
        json.Number("logLikelihood", result.Estimate?.Goodness?.LogLikelihood);
        json.Number("deviance", result.Estimate?.Goodness?.Deviance);
        json.Object("criteria", result.Fit?.Criteria ?? [], criteria =>
        {
            foreach (var (name, value) in criteria)
                json.Number(name, value);
        });
        FitJson.Write(json, result, hidesCounts);
        json.Object("diagnostics", result.Diagnostics, diagnostics =>
        {
            foreach (var (name, value) in diagnostics)
                json.Number(name, value);
        });
        StageJson.Write(json, result);
    }

    private static void WriteRate(Utf8JsonWriter json, AnalysisResult result, double? exposure)
    {
        json.Number("exposure", exposure);
        json.Number("rate", Rate.Of(result)?.Value);
        json.Limits("rateInterval", Rate.Of(result)?.Limits);
    }

    private static void WriteCompleteness(Utf8JsonWriter json, Completeness? seen)
    {
        json.Number("completeness", seen?.Share);
        json.Limits("completenessInterval", seen?.Limits);
    }

    private static void WriteDetails(Utf8JsonWriter json, AnalysisResult result)
    {
        json.WritePropertyName("details");
        json.Tree(result.Details ?? []);
    }
}
