namespace MseFramework;

/// <summary>The files that can be asked for besides those that every report has.</summary>
[Flags]
public enum ReportFormats
{
    /// <summary>No further file.</summary>
    None = 0,

    /// <summary><c>report.docx</c>, the report for Word.</summary>
    Docx = 1,

    /// <summary><c>results.xlsx</c>, with the estimates, strata, parameters and data.</summary>
    Xlsx = 2,

    /// <summary><c>references.bib</c>.</summary>
    Bibtex = 4,

    /// <summary><c>tables.tex</c>, with every table of the report.</summary>
    Latex = 8,
}
