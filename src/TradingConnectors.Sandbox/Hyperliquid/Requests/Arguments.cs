namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A request names a coin or dex that the exchange does not have.</summary>
internal sealed class UnknownNameException : Exception;

/// <summary>The arguments of an info request or a subscription, each read when it is asked for.</summary>
internal sealed class Arguments(ExchangeState state, JsonInput input)
{
    public string User => input["user"].Address();

    public Account Account => state.Registry.FindOrEmpty(User);

    public Market? KnownMarket => state.Listing.FindCoin(input["coin"].Text());

    public Market Market => KnownMarket ?? throw new UnknownNameException();

    public Market Perpetual => Market is { IsSpot: false } market ? market : throw new UnknownNameException();

    public Dex Dex => state.Listing.FindDex(input.Optional("dex")?.Text() ?? "") ?? throw new UnknownNameException();

    public string Interval => input["interval"].OneOf(Tape.Intervals);

    public bool Aggregates => input.Optional("aggregateByTime")?.Flag() ?? false;

    public BookView BookView
    {
        get
        {
            var view = (Figures: input.Optional("nSigFigs")?.Unsigned(), Mantissa: input.Optional("mantissa")?.Unsigned());
            return view is (null or (>= 2 and <= 5), null) or (5, 1 or 2 or 5)
                ? new((int?)view.Figures, (int?)view.Mantissa, input.Optional("fast")?.Flag() ?? false)
                : throw new MalformedRequestException();
        }
    }

    /// <summary>The rows from <c>startTime</c> to <c>endTime</c>, both included.</summary>
    public IEnumerable<T> Within<T>(IEnumerable<T> rows, Func<T, long> timeOf, bool needsStart = true)
    {
        var start = needsStart ? input["startTime"].Unsigned() : input.Optional("startTime")?.Unsigned() ?? 0;
        var end = input.Optional("endTime")?.Unsigned() ?? ulong.MaxValue;
        return rows.Where(row => (ulong)timeOf(row) >= start && (ulong)timeOf(row) <= end);
    }
}
