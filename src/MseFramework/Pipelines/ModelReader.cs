using MseFramework.Selection;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Turns the terms and model names in a spec into models that one fitter takes.</summary>
internal sealed class ModelReader(string id, Fitter fitter, Problems problems)
{
    private const string AllPairs = "all-pairs";
    private const int HighestOrder = 12;

    private readonly ITermModels? space = fitter as ITermModels;
    private readonly INamedModels? named = fitter as INamedModels;

    public Model OfFit(Stage<FitSettings> fit)
    {
        var (settings, node) = fit;
        var terms = Terms(settings.Terms, node["terms"]);
        if (settings.Model is { } name)
        {
            if (terms.Count > 0)
                problems.Add(node["terms"], "Give 'terms' or 'model', not both.");
            return Named(name, node["model"]);
        }
        return space is null ? named is null ? Model.Only : Model.Named(named.Names[0])
            : settings.Hierarchical ? Hierarchical(terms, node["terms"])
            : Hierarchy.Ordered(WithRequired(terms, node["terms"]));
    }

    public Model Candidate(IReadOnlyList<string> words, IReadOnlyList<Term> forced, Node node) =>
        named is not null && words is [var name] && (space is null || named.Names.Contains(name))
            ? Named(name, node.Find(name))
            : Hierarchical([.. forced, .. Terms(words, node)], node);

    public Model Hierarchical(IReadOnlyList<Term> terms, Node node) =>
        space is null ? Model.Only : Hierarchy.Complete(WithRequired(terms, node), fitter.Data, space);

    public IReadOnlyList<Term> Terms(IReadOnlyList<string>? texts, Node node)
    {
        var terms = new List<Term>();
        if (texts is null or [])
            return terms;
        if (space is null)
        {
            problems.Add(node, $"{id} takes no terms. " + (named is null ? "Remove them." : $"Its models are: {string.Join(", ", named.Names)}."));
            return terms;
        }
        var parser = new TermParser(fitter.Data);
        foreach (var text in texts)
        {
            if (text == AllPairs)
                terms.AddRange(Hierarchy.AllPairs(fitter.Data).Where(pair => space.Reject(pair) is null));
            else if (parser.Parse(text, out var fault) is not { } term)
                problems.Add(node.Find(text), fault);
            else if (space.Reject(term) is { } reason)
                problems.Add(node.Find(text), $"{id} cannot take the term {Wording.Quote(text)}. {reason}");
            else if (term.Order > HighestOrder)
                problems.Add(node.Find(text), $"A term may join up to {HighestOrder} lists, because it implies all its subsets. Merge some lists.");
            else
                terms.Add(term);
        }
        return terms;
    }

    private List<Term> WithRequired(IReadOnlyList<Term> given, Node node)
    {
        var terms = given.Distinct().ToList();
        var effects = terms.SelectMany(term => term.Effects).ToList();
        if (effects.GroupBy(effect => effect).FirstOrDefault(group => group.Count() > 1) is { } repeated)
            problems.Add(node, $"{Wording.Quote(repeated.Key.NameIn(fitter.Data))} is in two terms. An effect is either free or in one tie.");
        terms.AddRange(space!.Required.Where(term => !term.Effects.Any(effects.Contains)));
        return terms;
    }

    private Model Named(string name, Node node)
    {
        if (named is null)
            problems.Add(node, $"{id} has no named models. {(space is null ? "Remove 'model'." : "Give 'terms' instead.")}");
        else if (!named.Names.Contains(name))
            problems.Add(node, $"{id} has no model {Wording.Quote(name)}. {Wording.Suggest(name, named.Names)}");
        return Model.Named(name);
    }
}
