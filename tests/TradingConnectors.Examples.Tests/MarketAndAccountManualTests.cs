using Snippets;
using TradingConnectors.Local;

namespace TradingConnectors.Examples.Tests;

public sealed class MarketAndAccountManualTests : IAsyncLifetime
{
    private const string Pair = "ETH-USD";

    private readonly LocalExchange _exchange = new(new LocalExchangeOptions { BlockInterval = TimeSpan.FromMilliseconds(100) });
    private readonly StringWriter _output = new();
    private readonly Connector _connector;

    public MarketAndAccountManualTests()
    {
        _connector = new Connector(_exchange.Venue("alice"));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => await _connector.StartAsync(Token);

    public async ValueTask DisposeAsync()
    {
        await _connector.DisposeAsync();
        await _exchange.DisposeAsync();
        await _output.DisposeAsync();
    }

    [Fact]
    public async Task The_funding_and_book_samples_find_their_figures()
    {
        await MarketAndAccountManual.PrintFundingAsync(_connector, _output, Token);

        Assert.Matches(@"^Longs paid .*\d.* in a week\. Next is .*\d.* at \d{4}-.*:00:00Z\.", _output.ToString());
        Assert.InRange(await MarketAndAccountManual.QuoteAsync(_connector, Token) ?? 0, 2_900, 3_100);
    }

    [Fact]
    public async Task A_position_that_is_sized_by_buying_power_is_closed_even_while_its_entry_is_in_flight()
    {
        await MarketAndAccountManual.BuyAsync(_connector);
        await MarketAndAccountManual.CloseAsync(_connector, _output, Token);

        var fills = await _connector.Account.GetFillsAsync(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, Token);
        Assert.Equal(("Flat.", 0m), (_output.ToString().Trim(), _exchange.GetPosition("alice", Pair).Amount));
        Assert.Equal([(Side.Buy, null), (Side.Sell, "exit")], fills.Select(fill => (fill.Side, fill.Tag)).Distinct());
    }

    [Fact]
    public async Task The_summary_lists_the_positions_that_the_emergency_sample_closes()
    {
        await Task.WhenAll(_connector.WaitForEndAsync(_connector.Buy(Pair, 1), Token), _connector.WaitForEndAsync(_connector.Sell("BTC-USD", 0.1m), Token));
        await MarketAndAccountManual.PrintSummaryAsync(_connector, _output);
        Assert.Contains("1 ETH-USD: ", _output.ToString());

        await MarketAndAccountManual.CloseAllAsync(_connector, _output);

        Assert.Empty((await _connector.Account.GetSummaryAsync(Token)).Positions);
    }
}
