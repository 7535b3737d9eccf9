using System.Globalization;
using System.Text.Json;
using TradingConnectors.Sandbox;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Trades and reads a sandbox account without a connector.</summary>
internal sealed class OtherProgram(SandboxServer server, HyperliquidAccount account, TimeProvider time) : IDisposable
{
    public const int Eth = 1;
    public const int Purr = 10_000;
    public const int Tsla = 110_000;

    private readonly RestClient _rest = new(server.Hyperliquid.Url, limiter: null);
    private readonly Secp256k1Key _key = Secp256k1Key.Parse(account.PrivateKey, "key");

    public static decimal Number(JsonElement text) => decimal.Parse(text.GetString()!, CultureInfo.InvariantCulture);

    public async Task<ActionReply> ActAsync(ExchangeAction action)
    {
        var nonce = NonceSource.For(_key.EthereumAddress).Next(time.GetUtcNow().ToUnixTimeMilliseconds());
        var reply = await _rest.ActAsync(new ActionSigner(_key, HyperliquidNetwork.Testnet, vault: null).Sign(action, nonce, expiresAfter: null), CancellationToken.None);
        Assert.Null(reply.Error);
        return reply;
    }

    public async Task<ExchangeOrderId?> PlaceAsync(OrderEntry order)
    {
        var reply = await ActAsync(new OrderAction([order], isEntryWithExits: false));
        return ReplyTranslator.Placed(reply.Statuses(1)[0], "", order)!.ExchangeOrderId;
    }

    public Task<ExchangeOrderId?> OfferAsync(int asset, Side side, decimal amount, decimal price) =>
        PlaceAsync(new OrderEntry(asset, side, price, amount, ReduceOnly: false, OrderType.Limit, Cloid: null));

    public Task TakeAsync(int asset, Side side, decimal amount, decimal price) =>
        PlaceAsync(new OrderEntry(asset, side, price, amount, ReduceOnly: false, OrderType.ImmediateOrCancel, Cloid: null));

    public JsonElement Ask(InfoRequest request) =>
        Task.Run(() => _rest.FetchAsync(request with { User = request.User ?? account.Address }, CancellationToken.None)).GetAwaiter().GetResult().Root;

    public JsonElement Ask(string type) => Ask(new InfoRequest(type));

    public JsonElement Position(string coin) => Ask(new InfoRequest("clearinghouseState") { Dex = MarketNames.DexOf(coin) }).Field("assetPositions").Rows()
        .Select(entry => entry.Field("position"))
        .FirstOrDefault(position => position.Field("coin").Text() == coin);

    public decimal Size(string coin) => Position(coin) is { ValueKind: JsonValueKind.Object } position ? Number(position.Field("szi")) : 0;

    public void Dispose() => _rest.Dispose();
}
