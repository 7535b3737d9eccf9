using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>A venue's running parts: its stream, its background jobs and its way to send.</summary>
internal sealed class Connection : IAsyncDisposable
{
    // About a day, which is no lag any more.
    private const uint MostBlocksApart = 100_000;

    private static readonly TimeSpan ClosingPause = TimeSpan.FromMilliseconds(500);

    // The indexer may answer from a cache for this long.
    private static readonly TimeSpan BalancePause = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan FirstNodePause = TimeSpan.FromMinutes(1);

    // How long a start, and an exit, wait for a read that they can do without.
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ExitPatience = TimeSpan.FromMilliseconds(500);

    // More than two subscriptions a second to one book end the connection.
    private static readonly TimeSpan RenewalPause = TimeSpan.FromSeconds(1);

    private readonly StreamProtocol _protocol;
    private readonly Routines _routines;
    private readonly AddressState? _address;
    private Broadcaster? _broadcaster;

    public Connection(VenueSettings settings, VenueFeed feed)
    {
        Session = new Session(settings, feed);
        (_protocol, MarketFrames) = Session.NewStreamReaders(ticker => _ = RenewAsync(ticker));
        Socket = new SupervisedSocket(settings.Socket, _protocol, Session.Logger);
        Books = new PairSubscriptions(Socket, Subscriptions.Books);
        Trades = new PairSubscriptions(Socket, Subscriptions.Trades);
        Candles = new PairSubscriptions(Socket, Subscriptions.Candles);

        // The connector then makes its own queries, and stops being ready when those fail in the same way.
        _routines = new Routines(settings.TimeProvider, Session.Logger) { SetupFailed = feed.MessageMissed };
        _address = settings.CanTrade ? AddressState.Join(settings.Endpoints.Node, settings.Subaccount.Owner, this) : null;
    }

    public Session Session { get; }

    public MarketFrames MarketFrames { get; }

    public SupervisedSocket Socket { get; }

    public PairSubscriptions Books { get; }

    public PairSubscriptions Trades { get; }

    public PairSubscriptions Candles { get; }

    public bool IsClosed { get; private set; }

    public string? LastStreamError => (Socket.LastError, _protocol.LastError) switch
    {
        ({ } cause, { } words) when !cause.Contains(words, StringComparison.Ordinal) => $"{cause}, and the indexer's last error was '{words}'",
        var (cause, words) => cause ?? words ?? Session.Status.Lag?.TrimEnd('.'),
    };

    public Broadcaster Broadcaster => _broadcaster ?? throw new InvalidOperationException("The venue has not been connected with a key.");

    public async Task OpenAsync(List<(SentOrder Order, DydxTicket Ticket)> restored, CancellationToken cancellationToken)
    {
        var settings = Session.Settings;
        await CheckAccountAsync(cancellationToken).ConfigureAwait(false);
        await Session.Clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
        restored.ForEach(each => Session.Ledger.Resume(each.Order, each.Ticket));
        await Task.WhenAll(StartStreamAsync(cancellationToken), TryReadTiersAsync(cancellationToken)).ConfigureAwait(false);
        if (Session.Clock.IndexedHeight > Session.Clock.Height + ChainClock.LongestStep)
        {
            // Only now can the node be seen to be behind, and give way to another.
            await Session.Clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
        }

        RequireOneChain();
        var lag = new LagWatch(settings, Session.Clock, Session.Indexer, Session.Nodes, Session.Status, Session.Logger, Socket.Replace);
        await lag.CompareAsync(cancellationToken).ConfigureAwait(false);
        StartRoutines(lag);
        LogConnected();
    }

    public async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        if (!Session.Clock.IsFresh)
        {
            await ReadHeightAsync(hasExit: orders.Any(order => order.ReduceOnly), cancellationToken).ConfigureAwait(false);
        }

        var height = Session.Clock.Height;
        var placements = orders.Select(order => new Placement(Session.Drafter.Draft(order, height), Session.Settings, Session.Nodes, Session.Clock, Session.OrderLimits, Broadcaster));
        return new OrderSubmission([.. placements], Session.Queries, Session.Feed, Session.Settings.TimeProvider);
    }

    public Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        new CancelGateway(Session.Settings.Subaccount, Session.Ledger, Session.Queries, Session.Nodes, Session.Clock, Broadcaster, Session.Logger).CancelAsync(orders, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        IsClosed = true;
        await Socket.DisposeAsync().ConfigureAwait(false);
        await _routines.DisposeAsync().ConfigureAwait(false);
        Session.Dispose();
        _address?.Leave(this);
    }

    private async Task CheckAccountAsync(CancellationToken cancellationToken)
    {
        var settings = Session.Settings;
        if (_address is not null)
        {
            var signer = await AccountCheck.RunAsync(settings, Session.Nodes, Session.Logger, cancellationToken).ConfigureAwait(false);
            _broadcaster = new Broadcaster(settings, Session.Nodes, Session.Clock, _address, signer);
        }
        else if (settings.HasAccount)
        {
            await AccountCheck.RequireWatchedAsync(settings, Session.Nodes, cancellationToken).ConfigureAwait(false);
        }
    }

    private void LogConnected()
    {
        var settings = Session.Settings;
        var (chainId, _, indexer, _) = settings.Endpoints;
        if (settings.CanTrade)
        {
            Session.Logger.Connected(chainId, Session.Nodes.Host, indexer.Authority, settings.Subaccount.Owner, settings.Subaccount.Number, settings.Key.Address);
        }
        else
        {
            Session.Logger.ConnectedWithoutKey(chainId, Session.Nodes.Host, indexer.Authority, settings.HasAccount ? settings.Subaccount.Name : "market data");
        }
    }

    private async Task StartStreamAsync(CancellationToken cancellationToken)
    {
        // The equity follows the oracle prices, and new markets are announced with them, so they are needed even if none is watched.
        Socket.Keep(Subscriptions.To(Subscriptions.Markets, null));
        try
        {
            await Socket.StartAsync(Subscriptions.Essential(Session.Settings), cancellationToken).ConfigureAwait(false);
        }
        catch (IOException) when (Session.Settings.HasAccount)
        {
            // The stream refuses a blocked account too, but only this route names the block.
            await TryAsync("read the account", StartPatience, Session.Indexer.FindSubaccountAsync, cancellationToken).ConfigureAwait(false);
            throw;
        }
    }

    private Task TryReadTiersAsync(CancellationToken cancellationToken) =>
        Session.Settings.HasAccount ? TryAsync("read the equity tiers", StartPatience, Session.OrderLimits.ReadIfDueAsync, cancellationToken) : Task.CompletedTask;

    private void StartRoutines(LagWatch lag)
    {
        var silence = new SilenceWatch(Session.Settings, Session.Indexer, Session.MarketQueries, Session.Status, Session.Logger, MarketFrames, Socket.ReplaceFor);
        _routines.Start("compare the node's height with the indexer's", lag.Pause, lag.ReadAndCompareAsync);
        _routines.Start("check the feeds that are quiet", SilenceWatch.Pause, silence.CheckAsync);
        _routines.Start("reach the first node", FirstNodePause, token => Session.Nodes.ReturnToFirstAsync(Session.Clock.HighestKnown - Math.Min(Session.Clock.HighestKnown, ChainClock.LongestStep), token));
        if (Session.Settings.HasAccount)
        {
            StartAccountRoutines();
        }
    }

    private void StartAccountRoutines()
    {
        _routines.Start("end the expired short-term orders", ClosingPause, Session.ShortTermCloser.CloseAsync);
        _routines.Start("confirm the end of stateful orders", ClosingPause, Session.StatefulCloser.CloseAsync);
        _routines.Start("look up transactions", ClosingPause, Session.StatefulCloser.FindTransactionsAsync);
        _routines.Start("read the balance", BalancePause, Session.Balances.RefreshIfDueAsync);
        _routines.Start("read the equity tiers", BalancePause, async token =>
        {
            if (await Session.OrderLimits.ReadIfDueAsync(token).ConfigureAwait(false))
            {
                Session.Balances.NoteAccountChange();
            }
        });
    }

    // A failure here would fail the orders for good. An exit goes by the height that is known, and is signed again if the node disagrees.
    private async Task ReadHeightAsync(bool hasExit, CancellationToken cancellationToken)
    {
        if (hasExit)
        {
            await TryAsync("read the node's height", ExitPatience, token => Session.Clock.ReadNodeAsync(NodeCall.Exit, token), cancellationToken).ConfigureAwait(false);
            return;
        }

        try
        {
            await Session.Clock.ReadNodeAsync(NodeCall.ForOrder(isExit: false, TimeSpan.Zero), cancellationToken).ConfigureAwait(false);
        }
        catch (NoRoomException)
        {
            // Sending then waits for room, or fails the orders as rate-limited.
        }
    }

    private async Task TryAsync(string action, TimeSpan patience, Func<CancellationToken, Task> read, CancellationToken cancellationToken)
    {
        try
        {
            await TimeLimit.RunAsync(patience, Session.Settings.TimeProvider, read, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is IOException or HttpRequestException)
        {
            Session.Logger.GoesOnWithout(action, exception.Message);
        }
    }

    // The indexer does not name its chain. By another's heights, orders would be called over while they trade, or never.
    private void RequireOneChain()
    {
        var (node, indexer) = (Session.Clock.Height, Session.Clock.IndexedHeight);
        if (indexer > 0 && Math.Abs((long)node - indexer) > MostBlocksApart)
        {
            throw new VenueSetupException(FormattableString.Invariant(
                $"The node is at block {node:N0} and the indexer at {indexer:N0}: they are not on the same chain, or one has stopped. Check DydxOptions.GrpcUrl and IndexerUrl."));
        }
    }

    private async Task RenewAsync(string? ticker)
    {
        await Task.Delay(RenewalPause, Session.Settings.TimeProvider).ConfigureAwait(false);
        Socket.Renew(Subscriptions.MarketKey(ticker), Subscriptions.UnsubscribeMarket(ticker));
    }
}
