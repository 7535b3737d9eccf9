using Microsoft.Extensions.Logging.Abstractions;
using Snippets;
using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

/// <summary>The manual's samples, in the cases that a careless one gets wrong.</summary>
public sealed class SafeSnippetTests : IAsyncDisposable
{
    private const string Pair = "ETH-USD";

    private readonly LocalExchange _exchange = new(new LocalExchangeOptions { BlockInterval = TimeSpan.FromMilliseconds(100) });
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));

    public async ValueTask DisposeAsync()
    {
        _patience.Dispose();
        await _exchange.DisposeAsync();
    }

    [Fact]
    public async Task The_listener_tells_of_an_order_that_failed()
    {
        using var output = new StringWriter();
        await using (var connector = await StartAsync(_exchange.Venue("alice")))
        {
            connector.AddListener(new Alerts(output));
            connector.Buy(Pair, 0.00001m);
        }

        Assert.Contains("failed: The amount", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_stop_loss_outlives_its_connector()
    {
        await using (var connector = await StartLongAsync())
        {
            await SafetyManual.ProtectAsync(connector, 1, 2_000);
        }

        Assert.Single(_exchange.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task An_entry_gets_a_stop_loss_for_what_it_bought()
    {
        await using var connector = await StartAsync(_exchange.Venue("alice"));

        await SafetyManual.EnterAsync(connector);

        var stop = Assert.Single(connector.OpenOrders);
        Assert.Equal((0.1m, 0.1m, true), (_exchange.GetPosition("alice", Pair).Amount, stop.Amount, stop.IsUntriggered));
    }

    [Fact]
    public async Task A_position_whose_stop_loss_is_refused_is_sold()
    {
        await using var connector = await StartLongAsync();

        await Assert.ThrowsAsync<InvalidOperationException>(() => SafetyManual.ProtectAsync(connector, 1, stopPrice: -1));

        Assert.Equal(0, _exchange.GetPosition("alice", Pair).Amount);
    }

    [Fact]
    public async Task The_options_for_production_are_accepted()
    {
        var options = SafetyManual.ForProduction(NullLoggerFactory.Instance);
        options.Journal = new MemoryJournal();
        await using var connector = new Connector(_exchange.Venue("alice"), options);

        await connector.StartAsync(_patience.Token);

        Assert.True(connector.IsReady);
    }

    private async Task<Connector> StartLongAsync()
    {
        var connector = await StartAsync(_exchange.Venue("alice"));
        await connector.WaitForEndAsync(connector.Buy(Pair, 1), _patience.Token);
        return connector;
    }

    private async Task<Connector> StartAsync(Venues.Venue venue)
    {
        var connector = new Connector(venue, new ConnectorOptions { MaxMarketDataAge = TimeSpan.FromMinutes(2), MaxQueueTime = TimeSpan.FromMinutes(2) });
        await connector.StartAsync(_patience.Token);
        return connector;
    }
}
