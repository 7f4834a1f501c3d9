using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using Fluid.Values;
using MseFramework.Reporting.Blocks;

namespace MseFramework.Reporting.Markup;

/// <summary>A report as HTML and as Markdown.</summary>
internal static class Templates
{
    public const string Html = "report.html", Markdown = "report.md";

    private static readonly FluidParser Parser = new();
    private static readonly IFluidTemplate HtmlTemplate = Parse(Html), MarkdownTemplate = Parse(Markdown);

    /// <summary>report.html, report.md and each figure, by name.</summary>
    public static Dictionary<string, byte[]> Files(Article article)
    {
        var options = new TemplateOptions { MemberAccessStrategy = new UnsafeMemberAccessStrategy() };
        options.Filters.AddFilter("md", (input, _, _) => new StringValue(AsMarkdown(input.ToStringValue())));
        var files = new Dictionary<string, byte[]>();
        foreach (var figure in article.Blocks.OfType<FigureBlock>())
            files[figure.File] = Encoding.UTF8.GetBytes(figure.Svg);
        files[Html] = Render(HtmlTemplate, HtmlEncoder.Create(UnicodeRanges.All));
        files[Markdown] = Render(MarkdownTemplate, NullEncoder.Default);
        return files;

        byte[] Render(IFluidTemplate template, TextEncoder encoder)
        {
            var context = new TemplateContext(options)
                .SetValue("title", article.Title)
                .SetValue("blocks", article.Blocks);
            return Encoding.UTF8.GetBytes(template.Render(context, encoder));
        }
    }

    private static IFluidTemplate Parse(string name)
    {
        using var source = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(name)!);
        return Parser.Parse(source.ReadToEnd());
    }

    private static string AsMarkdown(string text) => string.Concat(text.Select((c, i) => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' or '!' => $"\\{c}",
        '-' or '+' or '=' when i == 0 => $"\\{c}",
        ':' when text.AsSpan(i).StartsWith("://") => "\\:",
        _ => $"{c}",
    }));
}
