using System.Globalization;
using System.Text;
using CsvHelper;

namespace MseFramework.Reporting;

/// <summary>A tidy table as CSV, in which no text can run as a formula.</summary>
internal static class ResultCsv
{
    /// <summary>With their full-width forms, which East Asian spreadsheets also take.</summary>
    private const string FormulaStarts = "=+-@\uff1d\uff0b\uff0d\uff20";

    public static byte[] Of(TidyTable table)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, CultureInfo.InvariantCulture);
        Write(table.Headers);
        foreach (var row in table.Rows)
            Write(row);
        csv.Flush();
        var bytes = Encoding.UTF8.GetBytes(text.ToString());
        // Without the mark, Excel misreads anything but ASCII.
        return Ascii.IsValid(bytes) ? bytes : [.. Encoding.UTF8.Preamble, .. bytes];

        void Write(IEnumerable<object?> values)
        {
            foreach (var value in values)
                csv.WriteField(Field(value));
            csv.NextRecord();
        }
    }

    /// <summary>
    /// A spreadsheet that splits on semicolons starts a cell after each one, whatever the quotes say.
    /// Tabs and line breaks would do the same, and become spaces.
    /// </summary>
    public static string Text(string? text) => string.Join(';', Prose.Printable(text ?? "").Split(';').Select(Inert));

    /// <summary>A leading apostrophe keeps a spreadsheet from running the cell as a formula.</summary>
    private static string Inert(string cell)
    {
        var first = cell.FirstOrDefault(character => !char.IsWhiteSpace(character) && character != '"');
        return FormulaStarts.Contains(first) ? "'" + cell : cell;
    }

    private static string Field(object? value) => value switch
    {
        double.NaN => "",
        double number => number.ToString(CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => Text((string?)value),
    };
}
