using TradingConnectors.Dydx;

namespace TradingConnectors.Hosting.Tests;

public sealed class KeylessDydxTests
{
    private const string Address = "dydx14zzueazeh0hj67cghhf9jypslcf9sh2n5k6art";

    [Theory]
    [InlineData($"'Access': 'WatchOnly', 'AccountAddress': '{Address}'", Address)]
    [InlineData("'Access': 'marketDataOnly'", "")]
    public async Task The_configuration_can_ask_for_a_venue_without_a_key(string settings, string watched)
    {
        await using var rig = new HostRig($"'bot': {{ 'D': {{ {settings} }} }}");
        string? address = null;
        rig.Parts.AddVenue<DydxOptions>("D", options =>
        {
            // The real venue checks the options, and is never connected.
            address = new DydxVenue(options).Address;
            return rig.Exchange.Venue("alice");
        });

        await rig.StartAsync();

        Assert.Equal(watched, address);
    }
}
