namespace MseFramework.Data.Formats;

/// <summary>Makes a sheet of variables and their cases. Its lines are the numbers of the cases, from 1.</summary>
internal static class VariableSheet
{
    public const int MostVariables = 1 << 15;

    /// <param name="content">The file.</param>
    /// <param name="variables">Its columns.</param>
    /// <param name="readCases">Starts a new pass over the cases, whose cells are codes and not labels.</param>
    public static Sheet Of(Content content, IReadOnlyList<Variable> variables, Func<IEnumerable<string[]>> readCases)
    {
        List<Variable> named = [.. Renamed(variables, content.Settings)];
        var labelled = new ValueLabels(named, content.Settings, content.Log).Shown();
        return new(content.File, null, Rows) { Decimal = DecimalMark.Point, IsRigid = true, Variables = named };

        IEnumerable<RawRow> Rows()
        {
            var line = 0L;
            foreach (var cells in readCases())
            {
                foreach (var (column, labels) in labelled)
                    cells[column] = labels.TryGetValue(cells[column], out var label) ? label : cells[column];
                yield return new(++line, cells);
            }
        }
    }

    /// <summary>The number of variables that a header gives, if it is within the limit.</summary>
    public static int Checked(long count, Content content) => count <= MostVariables
        ? (int)count
        : throw FileFaults.Refuse(content.File,
            $"It has more than {MostVariables:N0} columns, or is damaged. Save a copy with those that are needed.");

    /// <summary>A variable that the spec calls by its label goes by that label.</summary>
    private static IEnumerable<Variable> Renamed(IReadOnlyList<Variable> variables, DataSettings settings)
    {
        var wanted = settings.NamedColumns().ToHashSet(Folding.Comparer);
        wanted.ExceptWith(variables.Select(variable => variable.Name));
        return variables.Select(variable => variable.Label.Length > 0 && wanted.Contains(variable.Label)
            ? variable with { Name = variable.Label, Label = "" }
            : variable);
    }
}
