using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace TradingConnectors.Hosting;

/// <summary>Makes things from sections, and gathers what is wrong with them under the paths that the user wrote.</summary>
internal sealed class SectionReader(IServiceProvider services)
{
    private readonly List<string> _faults = [];

    public IServiceProvider Services => services;

    /// <summary>A property for a logger factory gets the host's.</summary>
    public TOptions Read<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] TOptions>(IConfigurationSection section, string[] otherKeys)
        where TOptions : class, new()
    {
        var options = new TOptions();
        new SettingsBinder(_faults).Fill(section, options, SettingsBinder.SettingsOf(typeof(TOptions)), otherKeys);
        Array.Find(typeof(TOptions).GetProperties(), property => property.PropertyType == typeof(ILoggerFactory) && property.CanWrite)
            ?.SetValue(options, services.GetRequiredService<ILoggerFactory>());
        return options;
    }

    /// <summary>Null if the section has a fault, which is then noted.</summary>
    public T? Make<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] TOptions, T>(
        IConfigurationSection section, string[] otherKeys, Func<TOptions, T> create)
        where TOptions : class, new()
        where T : class
    {
        var options = Read<TOptions>(section, otherKeys);
        return _faults.Exists(fault => fault.Contains(section.Path, StringComparison.Ordinal)) ? null : Try(section, typeof(TOptions), () => create(options));
    }

    public string Required(IConfigurationSection setting)
    {
        if (string.IsNullOrWhiteSpace(setting.Value))
        {
            Note($"{setting.Path} is needed.");
        }

        return setting.Value ?? "";
    }

    public void Note(string fault) => _faults.Add(fault);

    /// <exception cref="OptionsValidationException">The options were refused.</exception>
    public T OrThrow<T>(IConfigurationSection section, Type options, Func<T> create)
        where T : class
    {
        var made = Try(section, options, create);
        ThrowIfFaulty(section);
        return made!;
    }

    /// <exception cref="OptionsValidationException">A fault has been noted.</exception>
    public void ThrowIfFaulty(IConfigurationSection section)
    {
        if (_faults.Count > 0)
        {
            throw new OptionsValidationException(section.Path, typeof(ConnectorOptions), [.. _faults]);
        }
    }

    // An option's own check calls it Class.Property or Class.List[0].Property.
    private static string WithPath(string message, IConfigurationSection section, Type options)
    {
        var words = message.Split(' ');
        var place = Array.FindIndex(words, word => word.StartsWith($"{options.Name}.", StringComparison.Ordinal));
        if (place < 0)
        {
            return $"{section.Path}: {message}";
        }

        words[place] = words[place].Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).Skip(1).Aggregate(section, Descend).Path;
        return string.Join(' ', words);
    }

    private static IConfigurationSection Descend(IConfigurationSection parent, string step) =>
        (int.TryParse(step, CultureInfo.InvariantCulture, out var index) ? parent.GetChildren().ElementAtOrDefault(index) : null) ?? parent.GetSection(step);

    private T? Try<T>(IConfigurationSection section, Type options, Func<T> create)
        where T : class
    {
        try
        {
            return create();
        }
        catch (ArgumentException error)
        {
            Note(WithPath(error.Message, section, options));
            return null;
        }
    }
}
