using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a test can change on a running chain. It is thread-safe, and refuses a bad value with an <see cref="ArgumentException"/>.</summary>
internal sealed class DydxControls(Network network, SandboxOptions options)
{
    // The events of this long have to fit in memory.
    public static readonly TimeSpan LongestIndexerLag = TimeSpan.FromMinutes(10);

    private const int MostNodeLag = 1_000;

    private static readonly TimeSpan LongestUsualLag = TimeSpan.FromMilliseconds(250);

    private volatile bool _isLagChosen;

    /// <summary>Starts the simulated market, and gives the indexer its first lag.</summary>
    public void Start(bool isResumed)
    {
        network.Run(() =>
        {
            network.Node.Simulate(options.SimulatedMarket ? Markets().Where(CanBeQuoted) : [], options.Seed);
            if (isResumed)
            {
                // Expiries and nonces count from the last block, which may be months old.
                network.Node.MakeBlock(network.Now);
            }
        });

        // Another clock may stand still, and then nothing would ever be indexed.
        if (options.Dydx.IndexerLag is { } chosen)
        {
            SetIndexerLag(chosen);
        }
        else if (options.TimeProvider == TimeProvider.System)
        {
            network.Run(() => network.Indexer.SetLag(options.BlockInterval / 2 < LongestUsualLag ? options.BlockInterval / 2 : LongestUsualLag));
        }
    }

    public bool Lists(string pair) => network.Read(() => FindActive(pair) is not null);

    /// <summary>Checks a price as <see cref="SetPrice"/> does. A pair that the chain does not list passes.</summary>
    public void CheckPrice(string pair, decimal price)
    {
        if (network.Read(() => FindActive(pair)) is { } market)
        {
            CheckPrice(market, price);
        }
    }

    /// <summary>Only a block can write an oracle price, so one is made at once.</summary>
    public void SetPrice(string pair, decimal price) => Change(() =>
    {
        var market = RequireActive(pair);
        CheckPrice(market, price);
        network.Node.SetPrice(market, price);
        network.Node.MakeBlock(network.Now);
    });

    public void SetFundingRate(string pair, decimal? hourlyRate)
    {
        OptionRules.RequireFundingRate(hourlyRate);
        Change(() => network.Node.SetFundingRate(RequireActive(pair).Id, hourlyRate is { } rate ? LocalMarket.ToRatePpm(rate) : null));
    }

    public void List(SandboxMarket market) => Change(() =>
    {
        var listed = Markets();
        OptionRules.RequireListable(market, [.. listed.Select(other => new SandboxMarket { TradingPair = other.Pair, Price = 1 })]);
        if (!ChainMarkets.CanList(market))
        {
            throw new ArgumentException($"dYdX lists perpetuals such as BTC-USD, so it cannot list {market.TradingPair}.");
        }

        var added = ChainMarkets.Next(market, listed);
        CheckPrice(added, market.Price);
        network.Node.List(added, network.Now);
        network.Node.Simulate(options.SimulatedMarket ? [added] : [], options.Seed);
    });

    /// <summary>One block removes the market's orders, and the next commits the closing of its positions.</summary>
    public void Delist(string pair)
    {
        network.Run(() =>
        {
            network.Node.Delist(RequireActive(pair).Id);
            network.Node.MakeBlock(network.Now);
        });
        Change(() => network.Node.MakeBlock(network.Now));
    }

    public void SetIndexerLag(TimeSpan lag)
    {
        if (lag < TimeSpan.Zero || lag > LongestIndexerLag)
        {
            throw new ArgumentException("The indexer's lag must be from zero to 10 minutes.");
        }

        _isLagChosen = true;
        network.Run(() => network.Indexer.SetLag(lag));
    }

    public void SetNodeLag(int blocks)
    {
        if (blocks is < 0 or > MostNodeLag)
        {
            throw new ArgumentException("The node's lag must be from 0 to 1,000 blocks.");
        }

        network.Run(() => network.Faults.NodeLag.Set(blocks, options.BlockInterval));
    }

    public void SetGeoBlocked(bool isBlocked) => network.Run(() => network.Faults.IsGeoBlocked = isBlocked);

    // A test that has not asked for a lag may rely on seeing its change as soon as the call returns.
    private void Change(Action change)
    {
        network.Run(change);
        if (!_isLagChosen)
        {
            network.CatchUp();
        }
    }

    private void CheckPrice(LocalMarket market, decimal price)
    {
        if (price <= 0 || price > LocalMarket.MaxOraclePrice || LocalMarket.ToOraclePrice(price) == 0)
        {
            throw new ArgumentException($"A price of {market.Pair} on dYdX must be from 0.00000001 to 1,000,000,000.");
        }

        if (options.SimulatedMarket && price > ChainMarkets.HighestPrice(market))
        {
            throw new ArgumentException(FormattableString.Invariant($"A price of {market.Pair} that dYdX's simulated market can quote is at most {ChainMarkets.HighestPrice(market):#,0}."));
        }
    }

    // A state file can hold a price that was set with the simulated market off.
    private bool CanBeQuoted(LocalMarket market) => network.Node.GetMarkets().Any(onChain =>
        onChain.Spec.Id == market.Id && onChain.Status == MarketStatus.Active && LocalMarket.FromOraclePrice(onChain.OraclePrice) < market.MaxPrice * 0.9m);

    private List<LocalMarket> Markets() => [.. network.Tables.Markets.Select(market => new LocalMarket(market.Ticker, market.Spec))];

    private LocalMarket? FindActive(string pair) =>
        network.Tables.FindMarket(pair.ToUpperInvariant()) is { Status: MarketStatus.Active } market ? new(market.Ticker, market.Spec) : null;

    private LocalMarket RequireActive(string pair) => FindActive(pair) ?? throw new ArgumentException($"The sandbox's dYdX does not list {Echo.Of(pair)}.");
}
