using NBitcoin.DataEncoders;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>dYdX's node, indexer, feeds and requests.</summary>
internal sealed class CheckedDydx : CheckedExchange
{
    // A gRPC message comes after a flag and its length.
    private const int GrpcPrefix = 5;

    private static readonly string[] MarketStatuses = ["ACTIVE", "PAUSED", "CANCEL_ONLY", "POST_ONLY", "INITIALIZING", "FINAL_SETTLEMENT"];
    private static readonly string[] OrderStatuses = ["BEST_EFFORT_OPENED", "UNTRIGGERED", "OPEN", "FILLED", "BEST_EFFORT_CANCELED", "CANCELED", "ERROR"];

    private readonly DydxOptions _options;
    private readonly Dydx.VenueSettings _settings;
    private readonly NodeClient _node;
    private readonly JsonApi _indexer;
    private readonly DydxServerChecks _servers;
    private readonly DydxAccountChecks _account;

    public CheckedDydx(DydxOptions options, bool isSandbox)
    {
        _options = options;
        _settings = new Dydx.VenueSettings(options);
        var endpoints = _settings.Endpoints;
        _node = new NodeClient(endpoints.Node);
        _indexer = new JsonApi(endpoints.Indexer);
        _servers = new DydxServerChecks(_node, _indexer, endpoints);
        _account = new DydxAccountChecks(_node, _indexer, _settings, isSandbox);
        Venue = new DydxVenue(options);
        Description = isSandbox ? "the sandbox's dYdX" : $"dYdX's {options.Network.ToString().ToLowerInvariant()}";
    }

    public override string Description { get; }

    public override Venue Venue { get; }

    public override FeedNames Feeds => new() { Book = ["v4_orderbook"], Prices = ["v4_markets"], Trades = ["v4_trades"], Heartbeat = ["v4_block_height"], Orders = "v4_subaccounts" };

    public override IEnumerable<Check> Reachability =>
    [
        new("node", _servers.CheckNodeAsync, $"Check this machine's network and firewall. {DydxServerChecks.AdviceOnNode}"),
        new("indexer", _servers.CheckIndexerAsync, Advice.Network),
    ];

    public override IEnumerable<Check> Setup =>
    [
        new("clock", _servers.CheckClockAsync),
        new("key", _account.CheckKeyAsync),
        new("account-mode", _account.CheckSubaccountsAsync),
        new("allowance", _servers.CheckAllowanceAsync),
    ];

    public override IEnumerable<Check> Lags => [new("node-lag", _servers.CheckNodeLagAsync), new("indexer-lag", _servers.CheckIndexerLagAsync)];

    public override void NameSecrets(Redactor redactor)
    {
        var bech32 = Encoders.Bech32("dydx");
        bech32.SquashBytes = true;
        redactor.AddKey(_options.PrivateKey);
        redactor.AddPhrase(_options.Mnemonic);
        redactor.AddIdentity(_settings.Key.PublicKey.ToByteArray());
        foreach (var address in new[] { _settings.Key.Address, _settings.Subaccount.Owner })
        {
            redactor.AddIdentity(address);
            redactor.AddIdentity(bech32.DecodeDataRaw(address, out _));
        }
    }

    public override async Task<Finding?> FindMarketTroubleAsync(string pair, CancellationToken cancellationToken)
    {
        var markets = (await _indexer.GetAsync("v4/perpetualMarkets", cancellationToken)).Field("markets");
        var market = markets.Field(pair);
        if (market.Word("status") is not "ACTIVE" and var status)
        {
            return Finding.Fail($"{pair} has the status {UserText.Quote(status)}, so it does not take every order.", "Wait until it is active, or choose another --pair.");
        }

        var unknown = markets.EnumerateObject().Where(each => !MarketStatuses.Contains(each.Value.Field("status").Text())).Select(each => each.Name).ToList();
        if (unknown.Count > 0)
        {
            return Finding.Warn($"{pair} is active, but these markets have a status that this version does not know: {UserText.List(unknown)}.", Advice.Report);
        }

        return market.Field("marketType").Text() == "ISOLATED"
            ? Finding.Warn($"{pair} is active, and isolated: a subaccount that holds it can hold no other position.", "Give it a subaccount of its own, with DYDX_SUBACCOUNT.")
            : null;
    }

    public override async Task<IEnumerable<string>> FindUnknownOrderStatusesAsync(CancellationToken cancellationToken) =>
        (await _indexer.GetAsync(FormattableString.Invariant($"v4/orders?address={_settings.Subaccount.Owner}&subaccountNumber={_settings.Subaccount.Number}"), cancellationToken)).Rows()
            .Select(row => row.Word("status"))
            .Except(OrderStatuses);

    // Nothing else is broadcast before the order's cancel.
    public override bool IsPlacement(HttpCall call) => call.Url.AbsolutePath.EndsWith("/BroadcastTx", StringComparison.Ordinal);

    public override async Task<Finding> ResendAsync(HttpCall placement, CancellationToken cancellationToken)
    {
        var request = BroadcastTxRequest.Parser.ParseFrom(placement.Request.AsSpan(GrpcPrefix));
        return await _node.BroadcastAsync(new SignedTransaction(request.TxBytes), cancellationToken) switch
        {
            { IsOk: true } => Finding.Fail("The node admitted the same signed transaction a second time.", AdviceOnDoubling),
            { IsAlreadySeen: true } => Finding.Pass("The same signed transaction, sent again, did not run: the node had seen it."),
            var verdict when verdict.IsSequenceMismatch || verdict.IsOrderKnown => Finding.Pass($"The same signed transaction, sent again, did not run ({verdict})."),
            var verdict => Finding.Warn($"The same signed transaction, sent again, was refused, but not as a repeat ({verdict}).", Advice.TryAgain),
        };
    }

    public override ValueTask DisposeAsync()
    {
        _node.Dispose();
        _indexer.Dispose();
        return base.DisposeAsync();
    }
}
