using Microsoft.Extensions.Configuration;

namespace TradingConnectors.Hosting;

/// <summary>The host's connectors. They are made together, so that none starts while another's settings are wrong.</summary>
internal sealed class ConnectorSet : IAsyncDisposable
{
    private readonly List<HostedConnector> _all = [];
    private readonly string _path;

    public ConnectorSet(IConfigurationSection section, Parts parts, IServiceProvider services)
    {
        _path = section.Path;
        var reader = new SectionReader(services);
        var plans = section.GetChildren().Select(child => new ConnectorPlan(child, parts, reader)).ToList();
        if (plans.Count == 0)
        {
            reader.Note($"{_path} is missing from the configuration, or names no connector.");
        }

        reader.ThrowIfFaulty(section);
        try
        {
            plans.ForEach(plan => _all.Add(plan.Build()));
        }
        catch
        {
            // This frees the journals. None has started, so it does not wait for an exchange.
            Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();
            throw;
        }
    }

    public IReadOnlyList<HostedConnector> All => _all;

    private string Names => string.Join(", ", _all.Select(each => each.Key));

    public Connector Single() => _all is [var only]
        ? only.Connector
        : throw new InvalidOperationException($"{_path} has several connectors, so ask for one by its key: {Names}.");

    public Connector Named(object? key) =>
        _all.Find(each => each.Key.Equals(key as string, StringComparison.OrdinalIgnoreCase))?.Connector
        ?? throw new InvalidOperationException($"{_path} has no connector '{key}', only {Names}.");

    public async ValueTask DisposeAsync() => await Task.WhenAll(_all.Select(each => each.DisposeAsync().AsTask())).ConfigureAwait(false);
}
