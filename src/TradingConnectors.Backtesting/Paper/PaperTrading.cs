using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Trading with simulated money on an exchange's live prices.</summary>
public static class PaperTrading
{
    /// <summary>
    /// Makes a venue that has another's markets and market data, and fills orders by simulation. It has the fees, latency and kinds
    /// of order of Hyperliquid or dYdX if the live venue is one of those, and is named like <c>hyperliquid-paper</c>.
    /// </summary>
    /// <inheritdoc cref="CreateVenue(Venue, SimulatedVenueOptions)"/>
    public static Venue CreateVenue(Venue live)
    {
        ArgumentNullException.ThrowIfNull(live);
        var options = live.Name switch
        {
            "hyperliquid" => SimulatedVenueOptions.Hyperliquid(),
            "dydx" => SimulatedVenueOptions.Dydx(),
            _ => new SimulatedVenueOptions(),
        };
        options.Name = $"{live.Name}-paper";
        return CreateVenue(live, options);
    }

    /// <summary>Makes a venue that has another's markets and market data, and fills orders by simulation.</summary>
    /// <param name="live">
    /// Where the market data comes from. It needs no key, is never given an order or a cancel, and its account is ignored.
    /// The new venue owns it, and disposes it.
    /// </param>
    /// <param name="options">The simulated exchange and account. They are copied.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the live venue already has an owner.</exception>
    public static Venue CreateVenue(Venue live, SimulatedVenueOptions options)
    {
        ArgumentNullException.ThrowIfNull(live);
        ArgumentNullException.ThrowIfNull(options);
        var copy = options.ValidatedCopy();
        if (!live.TryTakeOwnership())
        {
            throw new ArgumentException("The venue already belongs to a connector or to another paper venue: make a new one.", nameof(live));
        }

        return new PaperVenue(live, new SimulatedExchange(copy, [], live.TimeProvider));
    }
}
