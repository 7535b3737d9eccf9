using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

public sealed class RecordedReplyTests : IDisposable
{
    private readonly Session _session = new Frames().Session;

    public void Dispose() => _session.Dispose();

    [Theory]
    [InlineData("rest-2025/markets")]
    [InlineData("rest-2024/markets")]
    [InlineData("rest-2024/markets-btc")]
    [InlineData("rest-2024/markets-no-oracle-price")]
    public void Every_market_that_is_not_wound_up_has_the_tick_and_step_that_the_indexer_states(string name)
    {
        var stated = JsonNode.Parse(Text(name))!["markets"]!.AsObject()
            .Where(market => (string?)market.Value!["status"] != "FINAL_SETTLEMENT")
            .Select(market => new TradingRule
            {
                TradingPair = market.Key,
                PriceTick = Number(market.Value!["tickSize"]),
                AmountStep = Number(market.Value!["stepSize"]),
                IsIsolatedOnly = (string?)market.Value!["marketType"] == "ISOLATED",
            });

        Assert.Equal(stated, _session.Markets.Load(Read(name, WireJson.Default.WireMarkets)));
    }

    [Fact]
    public void A_forced_fill_in_a_wound_up_market_is_a_settlement()
    {
        _session.Markets.Load(Read("rest-2024/markets", WireJson.Default.WireMarkets));

        var fill = _session.FillTranslator.Translate(new WireFill("id", "SELL", "TAKER", 1, 1, 0, default, 1, Type: "DELEVERAGED", Market: "AGIX-USD"));

        Assert.Equal(FillOrigin.Settlement, fill.Origin);
    }

    [Fact]
    public void The_height_and_the_book_are_read()
    {
        var height = Read("rest-2025/height", WireJson.Default.WireHeight);
        var book = new UncrossedBook("BTC-USD", NullLogger.Instance);

        Assert.True(book.Apply(Read("rest-2025/orderbook", WireJson.Default.WireBook)));

        Assert.Equal((66624132u, 1765210319450), (height.Number, height.Time.ToUnixTimeMilliseconds()));
        Assert.True(book.Snapshot(height.Time) is { Bids: [{ Price: 89947, Amount: 0.0002m }, _, _, _, _], Asks: [{ Price: 89958, Amount: 0.1177m }, _, _, _, _] });
    }

    [Fact]
    public void A_subaccount_gives_its_equity_and_signed_positions()
    {
        var flat = Account(Read("rest-2025/subaccount", WireJson.Default.WireSubaccountReply));
        var isLong = Account(Read("rest-2024/subaccount", WireJson.Default.WireSubaccountReply));
        var mixed = Account(Read("ws/subaccount-subscribed-1", WireJson.Default.WireFrame).Contents.Read(WireJson.Default.WireSubaccountReply));

        Assert.Equal((45.201296m, 0), (flat.Balances[0].Total, flat.Positions.Count));
        Assert.Equal(new Balance { Asset = "USDC", Total = 99.206819554m, Available = 98.7695751763m }, Assert.Single(isLong.Balances));
        Assert.Equal(new Position { TradingPair = "ETH-USD", Amount = 0.003m, EntryPrice = 3177.76666666666666666667m }, Assert.Single(isLong.Positions));
        Assert.Equal(-0.007m, mixed.Positions.Single(position => position.TradingPair == "ETH-USD").Amount);
    }

    [Theory]
    [InlineData("rest-2025/fills", "BTC-USD Buy 0.0001 105117 0 Taker 0f0981cb", 3)]
    [InlineData("rest-2024/fills", "ETH-USD Buy 0.002 3178.5 0.003179 Taker 05009670", 2)]
    [InlineData("rest-2024/fills-maker", "ETH-USD Sell 0.002 2477.6 0.000496 Maker bdfa3018", 1)]
    public void Fills_name_their_order(string name, string first, int count)
    {
        var fills = Read(name, WireJson.Default.WireFills).Fills.Select(row => FillTranslator.Read(row, DateTimeOffset.MaxValue)).Select(_session.FillTranslator.Translate).ToList();

        var fill = fills[0];
        Assert.StartsWith(first, FormattableString.Invariant($"{fill.TradingPair} {fill.Side} {fill.Amount} {fill.Price} {fill.Fee} {fill.Liquidity} {fill.ExchangeOrderId}"));
        Assert.Equal(count, fills.DistinctBy(each => each.TradeId).Count());
    }

    [Theory]
    [InlineData("rest-2025/orders", "dydx1n56z5fhmemtffzkt2eqyf9kuc7ycjfs86mvqy7", "0.0001")]
    [InlineData("rest-2024/orders", "dydx1kzsvkf2ghjqlysuffdkhcdctknl4rsvcx5hkm5", "0.003")]
    [InlineData("rest-2024/order", "dydx1kzsvkf2ghjqlysuffdkhcdctknl4rsvcx5hkm5", "0.003")]
    [InlineData("rest-2024/order-conditional", "dydx1kzsvkf2ghjqlysuffdkhcdctknl4rsvcx5hkm5", "0.003")]
    public void A_filled_order_has_its_total_and_the_id_that_we_would_compute(string name, string owner, string total)
    {
        var rows = Items.Of(JsonElement.Parse(Text(name))).Select(row => row.Read(WireJson.Default.WireOrder)).ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var report = _session.Ledger.Observe(row, isFrame: false)!;
            Assert.Equal((ReportedStatus.Filled, Number(total)), (report.Status, report.ExecutedAmount));
            Assert.Equal(new Subaccount(owner, 0).IndexerIdOf(OrderIdentity.Of(row).Key), report.ExchangeOrderId);
        });
    }

    private static string Text(string name) => SharedData.Recorded("dydx", $"{name}.json");

    private static T Read<T>(string name, JsonTypeInfo<T> type) => JsonSerializer.Deserialize(Text(name), type)!;

    private static decimal Number(JsonNode? text) => decimal.Parse((string)text!, CultureInfo.InvariantCulture);

    private static AccountReport Account(WireSubaccountReply reply) => AccountTranslator.Account(reply.Subaccount, default);
}
