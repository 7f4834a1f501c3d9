using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>Reads the stratum and the exposure of a row, which every layout does alike.</summary>
internal sealed class StratumReader
{
    private readonly Table table;
    private readonly DataSettings settings;
    private readonly Tabulator tally;
    private readonly Ledger ledger;
    private readonly int[] columns;
    private readonly string[] levels;
    private readonly int exposure;

    public StratumReader(Table table, DataSettings settings, Tabulator tally, Ledger ledger, string? exposureColumn)
    {
        (this.table, this.settings, this.tally, this.ledger) = (table, settings, tally, ledger);
        tally.Factors = [.. settings.Strata.Distinct()];
        columns = [.. tally.Factors.Select(name => table.Require(name, "strata"))];
        (levels, exposure) = (new string[columns.Length], exposureColumn is null ? -1 : table.Require(exposureColumn, "exposure"));
    }

    public IEnumerable<int> Columns => columns;

    /// <returns>The stratum's number; or null, once the row has been dropped or refused.</returns>
    public int? Read(Row row)
    {
        for (var f = 0; f < columns.Length; f++)
        {
            var level = levels[f] = row.Cells[columns[f]];
            if (level.Length > 0 && !Spellings.IsError(level))
                continue;
            if (settings.Missing == MissingRule.Drop)
            {
                ledger.Drop("no stratum");
                return null;
            }
            ledger.Refuse(row.Place.Fault(
                $"The {table.Describe(columns[f])} is {(level.Length > 0 ? Wording.Quote(level) : "blank")}, so this row has no stratum. " +
                "Fill it in, or set 'missing: drop' under 'data'."));
            return null;
        }
        var stratum = tally.StratumOf(levels);
        if (exposure < 0 || ReadExposure(row, stratum) is not { } fault)
            return stratum;
        ledger.Refuse(row.Place.Fault($"{Wording.Quote(row.Cells[exposure])} in {table.Describe(exposure)} {fault}"));
        return null;
    }

    /// <returns>Why the row's exposure is refused, as the rest of a sentence that quotes it; null if it was taken.</returns>
    private string? ReadExposure(Row row, int stratum)
    {
        var text = row.Cells[exposure];
        if (Numbers.Parse(text, settings.Decimal ?? row.Sheet.Decimal) is not (> 0 and var value))
        {
            return Numbers.IsAmbiguous(text)
                ? "may be a fraction, or have a thousands separator. Set 'decimal: point' or 'decimal: comma' under 'data'."
                : "is not a positive number. Correct it.";
        }
        return tally.SetExposure(stratum, value, row.Place) is { } other
            ? $"differs from the exposure on {other.From(row.Place)}, in the same stratum. Correct one, or add to 'strata'."
            : null;
    }
}
