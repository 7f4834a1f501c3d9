using System.Globalization;
using System.Text;
using CsvHelper;
using MseFramework.Results;

namespace MseFramework.Reporting;

/// <summary>One row for each analysis and each of its strata, all with the same columns.</summary>
internal static class ResultCsv
{
    private static readonly string[] Columns =
        "analysis estimator stratum status observed population lower_bound standard_error lower upper level interval includes_selection exposure rate model message warnings".Split(' ');

    public static byte[] Of(RunResult run)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, CultureInfo.InvariantCulture);
        Write(Columns);
        foreach (var whole in run.Results)
        {
            foreach (var (stratum, result, exposure) in whole.Strata.Select(part => (part.Result.Name, part.Result, part.Exposure)).Prepend(("", whole, null)))
            {
                Write([Text(whole.Name), whole.Estimator, Text(stratum), ResultJson.NameOf(result.Status), Number(result.Observed), Number(result.Population),
                    Flag(result.IsLowerBound), Number(result.StandardError), Number(result.Interval?.Lower), Number(result.Interval?.Upper), Number(result.Interval?.Level),
                    Text(result.Interval?.Method), Flag(result.Interval?.IncludesSelection), Number(exposure), Number(result.Population / exposure),
                    Text(Prose.Model(result)), Text(result.Message), Text(string.Join(' ', result.Warnings))]);
            }
        }
        csv.Flush();
        var bytes = Encoding.UTF8.GetBytes(text.ToString());
        // Without the mark, Excel misreads anything but ASCII.
        return Ascii.IsValid(bytes) ? bytes : [.. Encoding.UTF8.Preamble, .. bytes];

        void Write(string[] fields)
        {
            Array.ForEach(fields, csv.WriteField);
            csv.NextRecord();
        }
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string Text(string? text) => Prose.Printable(text ?? "") is var plain && plain.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + plain : plain;

    private static string Number(double? value) => value is null or double.NaN ? "" : value.Value.ToString(CultureInfo.InvariantCulture);

    private static string Flag(bool? value) => value switch { null => "", true => "true", false => "false" };
}
