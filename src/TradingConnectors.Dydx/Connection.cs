using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>A venue's running parts: its stream, its background jobs and its way to send.</summary>
internal sealed class Connection : IAsyncDisposable
{
    // About a day, which is no lag any more.
    private const uint MostBlocksApart = 100_000;

    private static readonly TimeSpan ClosingPause = TimeSpan.FromMilliseconds(500);

    // An indexer that falls behind little by little would otherwise take the height with it.
    private static readonly TimeSpan NodeHeightPause = TimeSpan.FromSeconds(10);

    // More than two subscriptions a second to one book end the connection.
    private static readonly TimeSpan RenewalPause = TimeSpan.FromSeconds(1);

    private readonly Routines _routines;
    private readonly AddressState _address;
    private Broadcaster? _broadcaster;

    public Connection(VenueSettings settings, VenueFeed feed)
    {
        Session = new Session(settings, feed);
        MarketFrames = new MarketFrames(feed, Session.Clock, ticker => _ = RenewBookAsync(ticker), Session.Logger);
        Socket = new SupervisedSocket(settings.Socket, new StreamProtocol(Session, MarketFrames), Session.Logger);
        Books = new PairSubscriptions(Socket, Subscriptions.Books);
        Trades = new PairSubscriptions(Socket, Subscriptions.Trades);
        _routines = new Routines(settings.TimeProvider, Session.Logger);
        _address = AddressState.Join(settings.Endpoints.Node, settings.Subaccount.Owner, this);
    }

    public Session Session { get; }

    public MarketFrames MarketFrames { get; }

    public SupervisedSocket Socket { get; }

    public PairSubscriptions Books { get; }

    public PairSubscriptions Trades { get; }

    public bool IsClosed { get; private set; }

    public Broadcaster Broadcaster => _broadcaster ?? throw new InvalidOperationException("The venue has not been connected.");

    public async Task OpenAsync(List<(SentOrder Order, DydxTicket Ticket)> restored, CancellationToken cancellationToken)
    {
        var settings = Session.Settings;
        _broadcaster = new Broadcaster(Session, _address, await AccountCheck.RunAsync(settings, Session.Node, cancellationToken).ConfigureAwait(false));
        await Session.Clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
        restored.ForEach(each => Session.Ledger.Resume(each.Order, each.Ticket));
        await Socket.StartAsync(Subscriptions.Essential(settings.Subaccount), cancellationToken).ConfigureAwait(false);
        RequireOneChain();

        var closer = new OrderCloser(Session);
        _routines.Start("end the expired short-term orders", ClosingPause, closer.CloseShortTermAsync);
        _routines.Start("confirm the end of stateful orders", ClosingPause, closer.CloseStatefulAsync);
        _routines.Start("look up transactions", ClosingPause, closer.FindTransactionsAsync);
        _routines.Start("read the node's height", NodeHeightPause, Session.Clock.ReadNodeAsync);

        var (chainId, node, indexer, _) = settings.Endpoints;
        Session.Logger.Connected(chainId, node.Authority, indexer.Authority, settings.Subaccount.Owner, settings.Subaccount.Number, settings.Key.Address);
    }

    public async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        var height = await Session.Clock.FreshHeightAsync(cancellationToken).ConfigureAwait(false);
        return new OrderSubmission([.. orders.Select(order => Session.Drafter.Draft(order, height))], Session, Broadcaster);
    }

    public Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        new CancelGateway(Session, Broadcaster).CancelAsync(orders, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        IsClosed = true;
        await Socket.DisposeAsync().ConfigureAwait(false);
        await _routines.DisposeAsync().ConfigureAwait(false);
        Session.Dispose();
        _address.Leave(this);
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

    private async Task RenewBookAsync(string ticker)
    {
        await Task.Delay(RenewalPause, Session.Settings.TimeProvider).ConfigureAwait(false);
        Socket.Renew(Subscriptions.Key(Subscriptions.Books, ticker), Subscriptions.Unsubscribe(Subscriptions.Books, ticker));
    }
}
