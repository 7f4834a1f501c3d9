using MseFramework.Plugins;

namespace MseFramework.Reporting;

/// <summary>The installed estimators, for <c>mse plugins --json</c>.</summary>
internal static class PluginJson
{
    public static byte[] Of(IEnumerable<InstalledEstimator> estimators) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", ResultJson.Format);
        json.Objects("estimators", estimators, estimator =>
        {
            json.WriteString("id", estimator.Id);
            json.WriteString("version", estimator.Version);
            json.WriteString("summary", estimator.Info!.Summary);
            json.WriteString("citation", estimator.Info.Citation);
            json.WriteString("recommended", estimator.Info.Recommended);
            json.Objects("options", OptionHelp.Of(estimator.Instance!.OptionsType), option =>
            {
                json.WriteString("name", option.Name);
                json.WriteString("takes", option.Takes);
                json.WriteBoolean("required", option.IsRequired);
                json.WriteString("default", option.Default);
                json.WriteString("description", option.Description);
            });
        });
    });
}
