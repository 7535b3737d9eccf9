using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

public sealed class DydxContractTests() : VenueContract(new SteppedSandbox());

[Slow]
public sealed class DydxMarketAndAccountContractTests : MarketAndAccountContract
{
    public DydxMarketAndAccountContractTests()
        : base(new SteppedSandbox { SharesClock = true }) => Sandbox.Server.Dydx.SetFundingRate(Pair, 0.0001m);

    protected override DateTimeOffset Now => Sandbox.Time.GetUtcNow();

    protected override (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins
    {
        get
        {
            var subaccount = Sandbox.Get($"/v4/addresses/{Sandbox.Account.Address}/subaccountNumber/0")["subaccount"]!;
            var market = Sandbox.Get("/v4/perpetualMarkets")["markets"]![Pair]!;
            var (equity, value) = (SteppedSandbox.Number(subaccount["equity"]), Math.Abs(Sandbox.Position) * SteppedSandbox.Number(market["oraclePrice"]));
            return (equity, equity - SteppedSandbox.Number(subaccount["freeCollateral"]), value * SteppedSandbox.Number(market["maintenanceMarginFraction"]));
        }
    }

    private SteppedSandbox Sandbox => (SteppedSandbox)Exchange;

    protected override async Task PassAsync(TimeSpan time)
    {
        await Sandbox.PassAsync(time);
        if (time > TimeSpan.FromMinutes(30))
        {
            // The indexer shows the hour's payment a minute late, and this connector would not poll again for an hour.
            await Sandbox.PassAsync(TimeSpan.FromMinutes(1));
            Venue.MuteStream();
            Venue.Reconnect();
        }
    }

    protected override Task SetPriceAsync(decimal price)
    {
        Sandbox.Server.Dydx.SetPrice(Pair, price);
        return Sandbox.AdvanceAsync();
    }

    protected override Venue NewKeylessVenue(AccountAccess access) => Sandbox.NewVenue(Sandbox.KeylessOptions(access));
}

[Slow]
public sealed class DydxRestartContractTests() : RestartContract(new SteppedSandbox())
{
    [Fact]
    public async Task A_restored_quote_ends_at_its_own_expiry_and_not_at_the_bound_of_every_possible_copy()
    {
        await StartAsync();
        var id = Connector.Place(Buy(1, 3000) with { Lifetime = 5 * SteppedSandbox.BlockInterval });
        await Exchange.AdvanceAsync();
        await UntilCommittedAsync();
        await CrashAsync();
        for (var block = 0; block < 6; block++)
        {
            await Exchange.AdvanceAsync();
        }

        await RestartAsync(advance: false);

        await UntilAsync(() => OrderStories.Tell(Events, id) == "Created, Cancelled 0 Expired", advance: false);
    }
}
