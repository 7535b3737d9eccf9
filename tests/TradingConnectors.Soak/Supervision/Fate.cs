using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Supervision;

/// <summary>
/// When one life of a bot ends. One in five ends while it starts or recovers. The rest end after a random number of
/// orders, half of them within the milliseconds in which the last are being journalled and sent.
/// </summary>
internal sealed class Fate(Random random, int ordersPlacedBefore, int ordersPerLife)
{
    private readonly bool _endsEarly = ordersPlacedBefore > 0 && random.Next(5) == 0;
    private readonly int _lastOrder = ordersPlacedBefore + random.Next(ordersPerLife * 2);
    private bool _isSealed;

    /// <summary>How long after this line of the bot's it is to be killed; null if the line decides nothing.</summary>
    public TimeSpan? DelayAfter(string word, int ordersPlaced)
    {
        if (_isSealed || !(_endsEarly ? word == BotLines.Starting : word == BotLines.Placing && ordersPlaced >= _lastOrder))
        {
            return null;
        }

        _isSealed = true;
        return TimeSpan.FromMilliseconds(random.Next(_endsEarly ? 10_000 : random.Next(2) == 0 ? 15 : 2_000));
    }
}
