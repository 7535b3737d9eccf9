using Microsoft.Extensions.Configuration;
using TradingConnectors.Venues;

namespace TradingConnectors.Hosting;

internal delegate Task Publisher(Connector connector, CancellationToken cancellationToken);

/// <summary>What the program offers to its configuration, by key. A part that cannot be made is null, and the reader knows why.</summary>
internal sealed class Parts
{
    public Dictionary<string, Func<IConfigurationSection, SectionReader, Venue?>> Venues { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, Func<IConfigurationSection, SectionReader, Journal?>> Journals { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, Func<IConfigurationSection, SectionReader, Publisher>> Publishers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string[] Keys => [.. Venues.Keys, .. Journals.Keys, .. Publishers.Keys];

    /// <summary>A key outranks a connector's setting of that name, so that a setting added later breaks no program.</summary>
    /// <exception cref="ArgumentException">The key is no single name, or another part has it.</exception>
    public string Claim(string key)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        return Keys.Contains(key, StringComparer.OrdinalIgnoreCase) || key.Contains(':')
            ? throw new ArgumentException($"The key '{key}' is taken, or holds a colon.", nameof(key))
            : key;
    }
}
