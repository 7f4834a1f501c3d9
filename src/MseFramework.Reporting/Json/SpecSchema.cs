using System.Text.Json.Nodes;
using MseFramework.Plugins;
using MseFramework.Simulation;
using MseFramework.Specs;
using static MseFramework.Reporting.SettingsSchema;

namespace MseFramework.Reporting;

/// <summary>The JSON Schema of specs and studies, with the installed plugins' options. Editors best support draft 7.</summary>
internal sealed class SpecSchema
{
    public const string Title = "MseFramework spec or study";

    private readonly SettingsSchema plain = new(isGrid: false), grid = new(isGrid: true);
    private readonly List<(InstalledEstimator Estimator, JsonObject Options)> estimators = [];
    private readonly Dictionary<string, JsonObject> generators = [];

    /// <param name="catalog">The estimators.</param>
    /// <param name="warn">Told of each estimator whose options cannot be described.</param>
    public SpecSchema(PluginCatalog catalog, Action<string> warn)
    {
        foreach (var estimator in catalog.Estimators.Where(estimator => estimator.Instance is not null))
        {
            try
            {
                estimators.Add((estimator, plain.Of(estimator.Instance!.OptionsType)));
                foreach (var generator in estimator.Instance.Generators)
                    generators.TryAdd(generator.Key, grid.Of(generator.OptionsType));
            }
            catch (Exception error)
            {
                warn($"The schema lacks the settings of '{estimator.Id}'. {InstalledEstimator.Describe(error)}");
            }
        }
    }

    public byte[] Document() => JsonWriting.Document(json =>
    {
        var schema = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = Title,
            ["if"] = new JsonObject { ["required"] = Texts(["scenarios"]) },
            ["then"] = Reference("study"),
            ["else"] = Reference("spec"),
            ["definitions"] = new JsonObject
            {
                ["spec"] = plain.Of(typeof(SpecSettings), new() { ["analyses"] = Several("analysis") }),
                ["study"] = plain.Of(typeof(StudySettings),
                    new() { ["scenarios"] = Several("scenario"), ["analyses"] = Several("analysis") }),
                ["scenario"] = Scenario(),
                ["analysis"] = Analysis(),
                ["estimator"] = EstimatorIds(),
                ["stage"] = Stage(),
            },
        };
        foreach (var (name, member) in schema)
        {
            json.WritePropertyName(name);
            json.Tree(member);
        }
    });

    private static JsonObject Reference(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static JsonObject Several(string definition) =>
        AnyOf(new JsonObject { ["type"] = "array", ["minItems"] = 1, ["items"] = Reference(definition) }, Reference(definition));

    private static JsonObject WithKey(string key, JsonObject schema) => new() { ["properties"] = new JsonObject { [key] = schema } };

    private static JsonObject OrEmpty(JsonObject settings)
    {
        settings["type"] = Texts(["object", "null"]);
        return settings;
    }

    private JsonObject EstimatorIds() => AnyOf([.. estimators.Select(entry =>
        new JsonObject { ["const"] = entry.Estimator.Id, ["description"] = entry.Estimator.Info!.Summary })]);

    private JsonObject Analysis()
    {
        var analysis = plain.Of(typeof(AnalysisSettings), new()
        {
            // Draft 7 ignores the description beside a bare reference.
            ["estimator"] = AnyOf(Reference("estimator")),
            ["stages"] = OneOrMany(Reference("stage")),
        });
        analysis["allOf"] = new JsonArray([.. estimators.Select(entry =>
        {
            var isThis = WithKey("estimator", new() { ["const"] = entry.Estimator.Id });
            var options = WithKey("options", OrEmpty(entry.Options));
            isThis["required"] = Texts(["estimator"]);
            options["required"] = Texts(entry.Options["required"]!.AsArray().Count > 0 ? ["options"] : []);
            return new JsonObject { ["if"] = isThis, ["then"] = options };
        })]);
        return AnyOf(analysis, Reference("estimator"));
    }

    private JsonObject Stage()
    {
        var stages = new JsonObject
        {
            ["fit"] = Described(typeof(FitSettings), "Fits one model."),
            ["select"] = Described(typeof(SelectSettings), "Searches the estimator's models, and leaves the best fitted."),
            ["bootstrap"] = Described(typeof(BootstrapSettings), "Reruns every stage before it on each resample."),
        };
        return AnyOf(
            new JsonObject { ["type"] = "object", ["properties"] = stages, ["additionalProperties"] = false },
            Words(stages.Select(stage => stage.Key)));

        JsonObject Described(Type settings, string description)
        {
            var schema = OrEmpty(plain.Of(settings));
            schema["description"] = description;
            return schema;
        }
    }

    private JsonObject Scenario()
    {
        var scenario = grid.Of(typeof(ScenarioSettings), new() { ["fitted"] = AnyOf(Text, Reference("spec")) });
        foreach (var (key, options) in generators)
            scenario["properties"]!.AsObject().TryAdd(key, options);
        return scenario;
    }
}
