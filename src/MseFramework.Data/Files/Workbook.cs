using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace MseFramework.Data.Files;

/// <summary>Excel workbooks, old and new. A formula gives the value saved with it.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Xlsx(string file, Func<Stream> open) => Sheets(file, open, sheet => FailedFormulas.In(open(), sheet));

    public static List<Sheet> Xls(string file, Func<Stream> open, List<string> notes)
    {
        notes.Add("In an .xls workbook, an error value such as #REF! reads as a blank. If it has formulas, save it as .xlsx.");
        return Sheets(file, open, _ => []);
    }

    private static List<Sheet> Sheets(string file, Func<Stream> open, Func<string, List<FailedCell>> findFailed) => Guarded(file, () =>
    {
        using var reader = ExcelReaderFactory.CreateReader(open());
        var sheets = new List<Sheet>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var (index, name) = (sheets.Count, reader.Name);
            var failed = new Lazy<List<FailedCell>>(() => Guarded(file, () => findFailed(name)));
            sheets.Add(new(file, name, () => Rows(file, open, index, failed.Value))
            {
                Decimal = DecimalMark.Point,
                IsRigid = true,
                IsHidden = reader.VisibleState is "hidden" or "veryhidden",
            });
        }
        return sheets.Count > 0 ? sheets : throw new InvalidDataException("It has no sheets.");
    });

    private static IEnumerable<RawRow> Rows(string file, Func<Stream> open, int sheet, List<FailedCell> failed)
    {
        using var reader = Guarded(file, () => ExcelReaderFactory.CreateReader(open()));
        for (var i = 0; i < sheet; i++)
            Guarded(file, reader.NextResult);
        // A merged cell holds its value only at the top, but means it for every row that it spans.
        var tall = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow);
        var spanning = new Dictionary<int, (string Text, int LastRow)>();
        for (var (row, next) = (0, 0); Guarded(file, () => reader.Read() ? Cells(reader) : null) is { } cells; row++)
        {
            for (; next < failed.Count && failed[next].Row <= row; next++)
            {
                if (failed[next] is (_, >= 0 and var column, var text) && column < cells.Length)
                    cells[column] = text;
            }
            foreach (var range in tall[row].Where(range => range.FromColumn < cells.Length && range.FromColumn >= 0))
                spanning[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            foreach (var (column, (text, _)) in spanning.Where(span => span.Value.LastRow >= row))
                cells[column] = text;
            yield return new(row + 1, cells);
        }
    }

    private static string[] Cells(IExcelDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader.GetValue(column)))];

    private static string TextOf(object? value) => value switch
    {
        null => "",
        // Past 15 digits a spreadsheet has lost some, and the exponent lets that be seen.
        double number => number.ToString(Math.Abs(number) >= 1e15 ? "E14" : "G15", CultureInfo.InvariantCulture),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => Sheet.Clean(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    // The library reports a damaged workbook by whichever exception it happens to meet.
    private static T Guarded<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw FileFaults.Refuse(file, "The workbook is locked with a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw FileFaults.Unreadable(file, error);
        }
    }
}
