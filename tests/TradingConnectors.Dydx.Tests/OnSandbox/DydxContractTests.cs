using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class DydxContractTests() : VenueContract(new SteppedSandbox());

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
