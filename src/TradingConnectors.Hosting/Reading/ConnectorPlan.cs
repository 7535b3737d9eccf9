using Microsoft.Extensions.Configuration;
using TradingConnectors.Venues;

namespace TradingConnectors.Hosting;

/// <summary>One connector's section, read. Nothing has been opened or contacted yet.</summary>
internal sealed class ConnectorPlan
{
    private readonly IConfigurationSection _section;
    private readonly SectionReader _reader;
    private readonly ConnectorOptions _options;
    private readonly Venue? _venue;
    private readonly Dictionary<string, Publisher> _publishers;

    public ConnectorPlan(IConfigurationSection section, Parts parts, SectionReader reader)
    {
        _section = section;
        _reader = reader;
        _options = reader.Read<ConnectorOptions>(section, parts.Keys);

        // Which spelling of a key survives depends on the sources, and an environment often has capitals.
        _options.Name ??= section.Key.ToLowerInvariant();
        _options.Journal = Choose(parts.Journals, "journal");
        _venue = Choose(parts.Venues, "venue");
        _publishers = Chosen(parts.Publishers.Keys).ToDictionary(child => child.Key, child => parts.Publishers[child.Key](child, reader));
        if (Chosen(parts.Venues.Keys).Count == 0)
        {
            reader.Note(parts.Venues.Count == 0
                ? $"{section.Path} needs a venue, and the program offers none: call {nameof(ConnectorsBuilder.AddVenue)}."
                : $"{section.Path} needs a venue: add a section {string.Join(" or ", parts.Venues.Keys)}.");
        }
    }

    /// <summary>Makes the connector, which opens its journal. Call it only if the reader has found no fault.</summary>
    public HostedConnector Build() =>
        new(_section.Key, _reader.OrThrow(_section, typeof(ConnectorOptions), () => new Connector(_venue!, _options)), _options.StopTimeout, _publishers);

    private List<IConfigurationSection> Chosen(IEnumerable<string> keys) =>
        [.. _section.GetChildren().IntersectBy(keys, child => child.Key, StringComparer.OrdinalIgnoreCase)];

    private T? Choose<T>(Dictionary<string, Func<IConfigurationSection, SectionReader, T?>> offered, string kind)
        where T : class
    {
        var chosen = Chosen(offered.Keys);
        if (chosen.Count > 1)
        {
            _reader.Note($"{_section.Path} has {string.Join(" and ", chosen.Select(child => child.Key))}, but a connector has one {kind}.");
        }

        return chosen is [var only] ? offered[only.Key](only, _reader) : null;
    }
}
