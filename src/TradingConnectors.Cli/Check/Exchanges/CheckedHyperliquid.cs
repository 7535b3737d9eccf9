using System.Text.Json;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>Hyperliquid's servers, feeds and requests.</summary>
internal sealed class CheckedHyperliquid : CheckedExchange
{
    private readonly HyperliquidOptions _options;
    private readonly Hyperliquid.VenueSettings _settings;
    private readonly JsonApi _api;
    private readonly HyperliquidAccountChecks _account;

    public CheckedHyperliquid(HyperliquidOptions options, bool isSandbox)
    {
        _options = options;
        _settings = new Hyperliquid.VenueSettings(options);
        _api = new JsonApi(_settings.Url);
        _account = new HyperliquidAccountChecks(AskAsync, _settings, isSandbox);
        Venue = new HyperliquidVenue(options);
        Description = isSandbox ? "the sandbox's Hyperliquid" : $"Hyperliquid's {options.Network.ToString().ToLowerInvariant()}";
    }

    public override string Description { get; }

    public override Venue Venue { get; }

    public override FeedNames Feeds => new() { Book = ["bbo", "l2Book"], Prices = ["activeAssetCtx"], SpotPrices = ["activeSpotAssetCtx"], Trades = ["trades"], Orders = "orderUpdates" };

    public override IEnumerable<Check> Reachability =>
        [new("api", token => ServerChecks.MeasureLatencyAsync(_api.Host, ReadTimeAsync, "Quotes will be late: run the bot nearer to the exchange.", token), Advice.Network)];

    public override IEnumerable<Check> Setup =>
    [
        new("clock", token => ServerChecks.CompareClocksAsync(ReadTimeAsync, token)),
        new("key", _account.CheckKeyAsync),
        new("account-mode", _account.CheckModeAsync),
        new("allowance", _account.CheckAllowanceAsync),
    ];

    public override void NameSecrets(Redactor redactor)
    {
        redactor.AddKey(_options.PrivateKey);
        redactor.AddIdentity(_settings.Key.CompressedPublicKey());
        foreach (var address in new[] { _settings.Key.EthereumAddress, _settings.User, PastedText.Joined(_options.AccountAddress) }.OfType<string>())
        {
            redactor.AddIdentity(Convert.FromHexString(address[^40..]));
        }
    }

    public override async Task<Finding?> FindMarketTroubleAsync(string pair, CancellationToken cancellationToken) =>
        (await AskAsync("exchangeStatus", user: null, cancellationToken)).Field("specialStatuses") is { ValueKind: not (JsonValueKind.Null or JsonValueKind.Undefined) } status
        && status.GetRawText() != "[]"
            ? Finding.Warn($"{pair} is listed, but the exchange reports a special status: {Causes.Quote(status.GetRawText())}.", "It may refuse some orders, as it does after an upgrade: run this again later.")
            : null;

    public override async Task<IEnumerable<string>> FindUnknownOrderStatusesAsync(CancellationToken cancellationToken) =>
        (await AskAsync("historicalOrders", _settings.User, cancellationToken)).Rows()
            .Select(row => row.Word("status"))
            .Where(word => StatusWords.Report("", word).Status == ReportedStatus.Unrecognized);

    public override bool IsPlacement(HttpCall call) => call.Url.AbsolutePath.EndsWith("/exchange", StringComparison.Ordinal) && ActionOf(call).Field("type").Text() == "order";

    public override string? WireIdOf(HttpCall placement) => ActionOf(placement).Field("orders").Rows().Single().Word("c");

    public override async Task<Finding> ResendAsync(HttpCall placement, CancellationToken cancellationToken)
    {
        var answer = await _api.PostAsync("exchange", placement.Request, cancellationToken);
        if (answer.Word("status") != "err")
        {
            return Finding.Fail($"The exchange ran the same signed request a second time, and answered {Causes.Quote(answer.GetRawText())}.", AdviceOnDoubling);
        }

        var words = Causes.Quote(answer.Word("response")).TrimEnd('.');
        return words.Contains("duplicate nonce", StringComparison.OrdinalIgnoreCase)
            ? Finding.Pass($"The same signed request, sent again, did not run: \"{words}\".")
            : Finding.Warn($"The same signed request, sent again, was refused, but not as a duplicate: \"{words}\".", Advice.TryAgain);
    }

    public override ValueTask DisposeAsync()
    {
        _api.Dispose();
        return base.DisposeAsync();
    }

    private static JsonElement ActionOf(HttpCall call) => JsonElement.Parse(call.Request).Field("action");

    private async Task<DateTimeOffset> ReadTimeAsync(CancellationToken cancellationToken) => (await AskAsync("exchangeStatus", user: null, cancellationToken)).UnixTime("time");

    private Task<JsonElement> AskAsync(string type, string? user, CancellationToken cancellationToken) =>
        _api.PostAsync("info", user is null ? JsonSerializer.SerializeToUtf8Bytes(new { type }) : JsonSerializer.SerializeToUtf8Bytes(new { type, user }), cancellationToken);
}
