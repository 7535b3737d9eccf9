using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.Configuration;

namespace TradingConnectors.Hosting;

/// <summary>
/// Fills an options object from configuration, and notes all that it cannot place. The framework's binder will not do: it
/// quotes a bad value, which may be a key, and takes an empty limit as no limit.
/// </summary>
internal sealed class SettingsBinder(List<string> faults)
{
    private const string Off = "none";
    private const int MaxKeyShown = 32;

    public static IEnumerable<PropertyInfo> SettingsOf([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] Type type) =>
        type.GetProperties().Where(property => property.SetMethod is { IsPublic: true, IsStatic: false } && IsSetting(property.PropertyType));

    /// <param name="section">Where the settings are.</param>
    /// <param name="target">What is filled.</param>
    /// <param name="settings">Its properties.</param>
    /// <param name="otherKeys">Keys of the section that something else reads.</param>
    public void Fill(IConfigurationSection section, object target, IEnumerable<PropertyInfo> settings, string[] otherKeys)
    {
        var known = settings.ToDictionary(setting => setting.Name, StringComparer.OrdinalIgnoreCase);
        Require(string.IsNullOrEmpty(section.Value), section, "a section of settings, not a single value");
        foreach (var child in section.GetChildren().ExceptBy(otherKeys, child => child.Key, StringComparer.OrdinalIgnoreCase))
        {
            if (!known.TryGetValue(child.Key, out var setting))
            {
                // A key or a phrase may have been pasted in a name's place.
                var path = child.Key.Length <= MaxKeyShown && !child.Key.Any(char.IsControl) ? child.Path : $"A key under {section.Path}";
                faults.Add($"{path} is not a setting; there are {string.Join(", ", otherKeys.Concat(known.Keys))}.");
            }
            else if (child.Exists())
            {
                setting.SetValue(target, Read(child, setting.PropertyType, setting.GetValue(target)));
            }
        }
    }

    private static bool IsSetting(Type type) =>
        Scalars.Covers(Nullable.GetUnderlyingType(type) ?? type)
        || type == typeof(IReadOnlyList<string>)
        || type == typeof(IReadOnlyList<PairLimits>)
        || (type is { IsClass: true, IsAbstract: false, IsArray: false, IsGenericType: false } && !type.IsSubclassOf(typeof(Delegate)));

    private static bool IsOff(IConfigurationSection section) => Off.Equals(section.Value?.Trim(), StringComparison.OrdinalIgnoreCase);

    private object? Read(IConfigurationSection section, Type type, object? current) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } inner => IsOff(section) ? null : ReadScalar(section, inner, $", or {Off}") ?? current,
        _ when Scalars.Covers(type) => ReadScalar(section, type, "") ?? current,
        _ when type == typeof(IReadOnlyList<string>) => ReadList(section, item => (string?)ReadScalar(item, typeof(string), "") ?? ""),
        _ when type == typeof(IReadOnlyList<PairLimits>) => ReadList(section, item => (PairLimits)ReadSection(item, new PairLimits())),
        _ when current is not null => IsOff(section) ? null : ReadSection(section, current),
        _ => Refuse(section),
    };

    private object? ReadScalar(IConfigurationSection section, Type type, string orElse)
    {
        var value = section.Value is { } text && !section.GetChildren().Any() ? Scalars.Parse(type, text) : null;
        Require(value is not null, section, Scalars.Rule(type) + orElse);
        return value;
    }

    private List<T> ReadList<T>(IConfigurationSection section, Func<IConfigurationSection, T> read)
    {
        Require(string.IsNullOrEmpty(section.Value), section, $"a list, whose first entry is {section.Path}:0");
        return [.. section.GetChildren().Select(read)];
    }

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(RiskOptions))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(PairLimits))]
    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "Our nested options are kept by name. A setting trimmed from another's is refused as unknown.")]
    private object ReadSection(IConfigurationSection section, object target)
    {
        Fill(section, target, SettingsOf(target.GetType()), []);
        return target;
    }

    private object? Refuse(IConfigurationSection section)
    {
        faults.Add($"{section.Path} can only be set in code.");
        return null;
    }

    private void Require(bool holds, IConfigurationSection section, string rule)
    {
        if (!holds)
        {
            faults.Add($"{section.Path} must be {rule}.");
        }
    }
}
