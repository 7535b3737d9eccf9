using TradingConnectors.Sandbox;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>What happens around the bots: prices jump, which fires triggers, and another program trades on their accounts.</summary>
internal sealed class Outsiders(SandboxServer server, Insider insider, VenueName venue, Random random)
{
    private readonly SoakMarket[] _markets = SoakMarket.On(venue);

    /// <summary>Plays about a second.</summary>
    public void Act(IEnumerable<int> accounts)
    {
        var jumping = _markets[random.Next(_markets.Length)];
        server.SetPrice(jumping.Pair, jumping.Near(random, 15));
        foreach (var account in accounts)
        {
            switch (random.Next(8))
            {
                case < 3:
                    insider.PlaceElsewhere(account, _markets[random.Next(_markets.Length)], random);
                    break;
                case 3:
                    insider.CancelElsewhere(account, random);
                    break;
            }
        }
    }
}
