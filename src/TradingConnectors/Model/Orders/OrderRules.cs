namespace TradingConnectors;

/// <summary>Checks a request and rounds it to its market's rule, before it is tracked.</summary>
internal static class OrderRules
{
    public static readonly TimeSpan MaxLifetime = TimeSpan.FromDays(90);

    private const int MaxTagLength = 256;

    /// <summary>Throws for what no exchange could be asked about: a null, or a value outside its type.</summary>
    public static void RequireWellFormed(OrderRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(request.TradingPair);
        var fault = request switch
        {
            _ when !Enum.IsDefined(request.Side) || !Enum.IsDefined(request.Type) => "The side or the type is not a defined value.",
            _ when !Enum.IsDefined(request.Term) || !Enum.IsDefined(request.Trigger?.Kind ?? default) => "The term or the trigger's kind is not a defined value.",
            { Tag.Length: > MaxTagLength } => "A tag has at most 256 characters.",
            _ when request.ClientOrderId == default(ClientOrderId) => "The client order id is empty.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(request));
        }
    }

    /// <summary>The request as it will be sent, and why it cannot be, if so.</summary>
    public static (OrderRequest Terms, Refusal? Refusal) Apply(OrderRequest request, TradingRule rule, decimal defaultSlippage)
    {
        if ((Contradiction(request) ?? TimingContradiction(request)) is { } message)
        {
            return (request, new Refusal(EndReason.InvalidOrder, message));
        }

        var terms = request with
        {
            TradingPair = rule.TradingPair,
            Amount = rule.RoundAmount(request.Amount),
            Price = request.Price is { } price ? rule.RoundPrice(price, request.Side) : null,
            Trigger = request.Trigger is { } trigger ? trigger with { Price = rule.RoundPrice(trigger.Price, request.Side) } : null,
            MaxSlippage = request.Type == OrderType.Market ? request.MaxSlippage ?? defaultSlippage : null,
        };
        if (terms.Amount == 0)
        {
            var sentence = $"The amount {Decimals.Text(request.Amount)} is under the smallest on {rule.TradingPair}, {Decimals.Text(rule.AmountStep)}.";
            return (request with { TradingPair = rule.TradingPair }, new Refusal(EndReason.BelowMinimum, sentence));
        }

        if (terms is { Type: OrderType.Market, Trigger.Price: var level })
        {
            terms = PricedFrom(level, terms, rule);
        }

        return (terms, CheckValue(terms, rule));
    }

    /// <summary>Gives a market order its limit: its slippage through the price that it starts from.</summary>
    public static OrderRequest PricedFrom(decimal start, OrderRequest terms, TradingRule rule)
    {
        var slippage = terms.MaxSlippage.GetValueOrDefault();
        return terms with { Price = rule.RoundPrice(start * (terms.Side == Side.Buy ? 1 + slippage : 1 - slippage), terms.Side) };
    }

    /// <summary>Checks the rounded price and value. A market order gets this again once it has a price.</summary>
    public static Refusal? CheckValue(OrderRequest terms, TradingRule rule)
    {
        if (terms.Price == 0 || terms.Trigger?.Price == 0)
        {
            return new Refusal(EndReason.InvalidOrder, $"The price is under the lowest on {rule.TradingPair}, {Decimals.Text(rule.PriceTick)}.");
        }

        // The rest of a position may be worth less than the minimum; whether it can be closed is for the exchange to say.
        if (terms.Price * terms.Amount is { } value && value < rule.MinNotional && !terms.ReduceOnly)
        {
            return new Refusal(
                EndReason.BelowMinimum,
                $"The order is worth {Decimals.Text(value)} after rounding, under the minimum of {Decimals.Text(rule.MinNotional)} on {rule.TradingPair}.");
        }

        return null;
    }

    private static string? Contradiction(OrderRequest request) => request switch
    {
        { Amount: <= 0 or > Decimals.Max } => $"The amount must be above 0 and at most 10^14, not {Decimals.Text(request.Amount)}.",
        { Price: <= 0 or > Decimals.Max } => $"The price must be above 0 and at most 10^14, not {Decimals.Text(request.Price.Value)}.",
        { Type: OrderType.Market, Price: not null } => "A market order takes no price: bound it with MaxSlippage, or use ImmediateOrCancel.",
        { Type: not OrderType.Market, Price: null } => "Every order but a market order needs a price.",
        { Type: not OrderType.Market, MaxSlippage: not null } => "Only a market order takes MaxSlippage.",
        { MaxSlippage: < 0 or >= 1 } => "MaxSlippage must be a fraction from 0 to below 1, such as 0.01 for one percent.",
        _ => null,
    };

    private static string? TimingContradiction(OrderRequest request) => request switch
    {
        { Trigger.Price: <= 0 or > Decimals.Max } => $"The trigger price must be above 0 and at most 10^14, not {Decimals.Text(request.Trigger.Price)}.",
        { Twap: not null, Trigger: not null } => "A TWAP takes no trigger.",
        { Twap: not null, Type: not (OrderType.Limit or OrderType.Market) } => "A TWAP is a limit or a market order.",
        { Twap: not null, Lifetime: not null } => "A TWAP takes no lifetime: its duration bounds it.",
        { Twap.Duration: var duration } when duration <= TimeSpan.Zero || duration > MaxLifetime => "A TWAP's duration must be above zero and at most 90 days.",
        { Twap: { Interval: { } interval } twap } when interval <= TimeSpan.Zero || interval > twap.Duration => "A TWAP's interval must be above zero and at most its duration.",
        { Term: OrderTerm.ShortTerm, StartsAtOnce: false } => "An order with a trigger or a schedule cannot be short-term.",
        { Term: OrderTerm.ShortTerm, NeverRests: false, Lifetime: null } => "A short-term order that rests needs a lifetime.",
        { Term: OrderTerm.LongTerm, NeverRests: true, StartsAtOnce: true } => "An order that never rests cannot be long-term.",
        { NeverRests: true, Trigger: null, Lifetime: not null } => "An order that never rests takes no lifetime.",
        { Lifetime: { } lifetime } when lifetime <= TimeSpan.Zero || lifetime > MaxLifetime => "The lifetime must be above zero and at most 90 days.",
        _ => null,
    };
}
