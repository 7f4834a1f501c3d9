using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace MseFramework.Data.Formats;

/// <summary>Excel's binary workbooks, .xls and .xlsb. A formula gives the value saved with it.</summary>
internal static class BinaryWorkbook
{
    static BinaryWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Sheets(Content content) => Guarded(content, () =>
    {
        content.Log.Note("errors-unseen",
            $"In an .xls workbook, an error value such as #REF! reads as a blank. " +
            $"If it has formulas, save it as .xlsx.");
        using var reader = ExcelReaderFactory.CreateReader(content.Open());
        var sheets = new List<Sheet>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var index = sheets.Count;
            var hidden = Enumerable.Range(0, reader.FieldCount)
                .Where(column => reader.GetColumnWidth(column) == 0)
                .ToHashSet();
            sheets.Add(new(content.File, reader.Name, () => Rows(content, index))
            {
                Decimal = DecimalMark.Point,
                IsRigid = true,
                IsHidden = reader.VisibleState is "hidden" or "veryhidden",
                HidesColumn = hidden.Contains,
            });
        }
        return sheets.Count > 0 ? sheets : throw new InvalidDataException("It has no sheets.");
    });

    private static IEnumerable<RawRow> Rows(Content content, int sheet)
    {
        using var reader = Guarded(content, () => ExcelReaderFactory.CreateReader(content.Open()));
        for (var i = 0; i < sheet; i++)
            Guarded(content, reader.NextResult);
        var merged = new MergedCells(
            from range in reader.MergeCells ?? []
            select new MergedRange(range.FromColumn, range.FromRow + 1, range.ToRow + 1));
        for (var line = 1; Guarded(content, () => reader.Read() ? Cells(reader) : null) is { } cells; line++)
            yield return merged.Fill(new(line, cells) { IsHidden = reader.RowHeight == 0 });
    }

    private static string[] Cells(IExcelDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader.GetValue(column)))];

    private static string TextOf(object? value) => value switch
    {
        double number => CellText.Of(number),
        DateTime date => CellText.Of(date),
        _ => CellText.Trimmed(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    // The library reports a damaged workbook by whichever exception it happens to meet.
    private static T Guarded<T>(Content content, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw FileFaults.Refuse(content.File, "The workbook is locked with a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw FileFaults.Unreadable(content.File, error);
        }
    }
}
