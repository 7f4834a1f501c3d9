using System.Globalization;
using MseFramework.Specs;

namespace MseFramework.Reporting;

/// <summary>One option of an estimator, in words.</summary>
internal sealed record OptionHelp(string Name, string Takes, bool IsRequired, string? Default, string Description)
{
    public static IEnumerable<OptionHelp> Of(Type options)
    {
        var defaults = SettingsBinder.Create(options, []);
        return Setting.Of(options).Select(setting => new OptionHelp(
            setting.Key, Describe(setting.Type, setting), setting.IsRequired,
            setting.IsRequired ? null : Spell(setting.Property.GetValue(defaults)), setting.Description));
    }

    private static string Describe(Type type, Setting setting) =>
        Setting.ItemOf(type) is { } item ? $"[{Describe(item, setting)}, ...]"
        : Setting.ValueOf(type) is { } value ? $"{{{(setting.ListNames is null ? "name" : "list")}: {Describe(value, setting)}}}"
        : (Setting.ChoicesOf(type) ?? setting.Choices) is { } choices ? string.Join(" | ", choices)
        : type == typeof(string) ? setting.ListNames is null || Setting.ValueOf(setting.Type) is not null ? "text" : "list"
        : type == typeof(bool) ? "true | false"
        : type.IsClass ? $"{{{string.Join(", ", Setting.Of(type).Select(inner => inner.Key))}}}"
        : (type == typeof(double) ? "number" : "whole number") + SettingsBinder.Describe(setting.Range);

    private static string? Spell(object? value) => value switch
    {
        Enum or bool => Setting.KeyFor(value.ToString()!),
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        _ => null,
    };
}
