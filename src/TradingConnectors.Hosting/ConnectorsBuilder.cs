using System.Diagnostics.CodeAnalysis;
using TradingConnectors.Venues;

namespace TradingConnectors.Hosting;

/// <summary>
/// Names what a connector's section may hold beside the settings of <see cref="ConnectorOptions"/>. Each part has a key. A
/// connector whose section has that key gets the part, with options that are read from there.
/// </summary>
public sealed class ConnectorsBuilder
{
    private const DynamicallyAccessedMemberTypes Settings = DynamicallyAccessedMemberTypes.PublicProperties;

    private readonly Parts _parts;

    internal ConnectorsBuilder(Parts parts) => _parts = parts;

    /// <summary>Lets the configuration use a venue. Each connector needs exactly one.</summary>
    /// <exception cref="ArgumentException">The key is taken.</exception>
    public ConnectorsBuilder AddVenue<[DynamicallyAccessedMembers(Settings)] TOptions>(string key, Func<TOptions, Venue> create)
        where TOptions : class, new()
    {
        ArgumentNullException.ThrowIfNull(create);
        return AddVenue<TOptions>(key, (options, _) => create(options));
    }

    /// <summary>Lets the configuration use a venue that needs the host's services.</summary>
    /// <exception cref="ArgumentException">The key is taken.</exception>
    public ConnectorsBuilder AddVenue<[DynamicallyAccessedMembers(Settings)] TOptions>(string key, Func<TOptions, IServiceProvider, Venue> create)
        where TOptions : class, new()
    {
        ArgumentNullException.ThrowIfNull(create);
        _parts.Venues.Add(_parts.Claim(key), (section, reader) => reader.Make<TOptions, Venue>(section, [], options => create(options, reader.Services)));
        return this;
    }

    /// <summary>Lets the configuration use a journal. Its section holds its <c>Path</c> beside its options.</summary>
    /// <exception cref="ArgumentException">The key is taken.</exception>
    public ConnectorsBuilder AddJournal<[DynamicallyAccessedMembers(Settings)] TOptions>(string key, Func<string, TOptions, Journal> create)
        where TOptions : class, new()
    {
        ArgumentNullException.ThrowIfNull(create);
        _parts.Journals.Add(_parts.Claim(key), (section, reader) =>
        {
            var path = reader.Required(section.GetSection("Path"));
            return reader.Make<TOptions, Journal>(section, ["Path"], options => create(path, options));
        });
        return this;
    }

    /// <summary>
    /// Lets the configuration use a publisher of a connector's events, such as <c>NatsPublisher.RunAsync</c>. It is called
    /// before the connector starts, and what it throws at once fails the host's start. If its task fails, that is logged and
    /// the connector is degraded. Its token fires if it outlasts the connector by <see cref="ConnectorOptions.StopTimeout"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The key is taken.</exception>
    public ConnectorsBuilder AddPublisher<[DynamicallyAccessedMembers(Settings)] TOptions>(string key, Func<Connector, TOptions, CancellationToken, Task> run)
        where TOptions : class, new()
    {
        ArgumentNullException.ThrowIfNull(run);
        _parts.Publishers.Add(_parts.Claim(key), (section, reader) =>
        {
            var options = reader.Read<TOptions>(section, []);
            return (connector, token) => reader.OrThrow(section, typeof(TOptions), () => run(connector, options, token));
        });
        return this;
    }
}
