namespace TradingConnectors.Workers;

/// <summary>
/// Gives market orders their limit, from a fresh book. An exit does not depend on one source: if the book cannot be read at once, it
/// takes the watched book or the mark price. No order is priced from anything stale.
/// </summary>
internal sealed class MarketPricer(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, DataAge ages, Clock clock, CancellationToken stopped)
{
    /// <summary>How long after its arrival a watched book serves without another read.</summary>
    private static readonly TimeSpan RecentBook = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan ExitsPatience = TimeSpan.FromSeconds(1);
    private static readonly Quote Unanswered = Quote.None("the book could not be read in time.");

    public Task PriceAsync(OrderBatch batch)
    {
        var (carriesExit, unpriced) = gate.Update(_ =>
        {
            batch.DropUnsendable();
            return (batch.Orders.Exists(order => order.IsExit), batch.Orders.FindAll(order => order.Terms.IsPricedWhenSent).ConvertAll(order => new Unpriced(order, order.Terms, order.IsExit)));
        });
        return Task.WhenAll(unpriced.GroupBy(order => order.Terms.TradingPair).Select(market => PriceAsync(market, carriesExit)));
    }

    private async Task PriceAsync(IGrouping<string, Unpriced> market, bool carriesExit)
    {
        var hasExit = market.Any(order => order.IsExit);
        var (quote, exitsQuote) = await QuoteAsync(market.Key, hasExit, carriesExit);
        for (var attempts = 1; hasExit && exitsQuote.Problem is not null && attempts < calls.Settings.MaxAttempts; attempts++)
        {
            await clock.DelayAsync(Backoff.Pause(calls.Settings.RetryDelay, attempts - 1, ExitsPatience), stopped);
            (quote, exitsQuote) = await QuoteAsync(market.Key, hasExit, carriesExit);
        }

        stopped.ThrowIfCancellationRequested();
        foreach (var order in market)
        {
            Price(order, order.IsExit ? exitsQuote : quote);
        }
    }

    // An exit does not wait long for the sake of another order in its batch either.
    private async Task<(Quote ForOthers, Quote ForExits)> QuoteAsync(string pair, bool hasExit, bool carriesExit)
    {
        var reading = ReadBookAsync(pair);
        if (carriesExit)
        {
            await ((Task)reading.WaitAsync(ExitsPatience, clock.Provider)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        var fallback = hasExit ? await FindFallbackAsync(pair, reading) : null;
        var mayWait = !carriesExit || (hasExit && fallback is null);
        var quote = mayWait || reading.IsCompleted ? await reading : Unanswered;
        return (quote, fallback ?? quote);
    }

    private async Task<Quote> ReadBookAsync(string pair)
    {
        if (gate.Read(state => state.Books.FindRecent(pair, RecentBook)) is { } recent)
        {
            return Quote.Of(recent);
        }

        try
        {
            var book = await calls.AttemptAsync(token => venue.GetOrderBookAsync(pair, token));
            return ages.IsStale(book.Timestamp) ? Quote.None($"the exchange's book is {Decimals.Text(ages.Of(book.Timestamp))} old.") : Quote.Of(book);
        }
        catch (Exception error)
        {
            return Quote.None($"the book could not be read: {VenueCalls.Describe(error)}");
        }
    }

    /// <summary>Null if the read of the book has served, or is all that is left to wait for.</summary>
    private async Task<Quote?> FindFallbackAsync(string pair, Task<Quote> reading)
    {
        if (await HasServedAsync(reading))
        {
            return null;
        }

        // Without a bound a watched value may be of any age, so it serves only when the read has failed.
        var mayUseWatched = ages.HasBound || reading.IsCompleted;
        if (mayUseWatched && gate.Read(state => state.Books.Find(pair) is { } book ? Quote.Of(book) : Quote.Of(state.Prices.Find(pair))) is { } watched)
        {
            return watched;
        }

        var mark = ReadMarkAsync(pair);
        await Task.WhenAny((Task)reading, mark);
        return await HasServedAsync(reading) ? null : await mark;

        static async ValueTask<bool> HasServedAsync(Task<Quote> reading) => reading.IsCompleted && (await reading).Problem is null;
    }

    private async Task<Quote?> ReadMarkAsync(string pair)
    {
        try
        {
            var prices = await calls.AttemptAsync(token => venue.GetPricesAsync(pair, token));
            return prices is null || ages.IsStale(ages.Dated(prices).Timestamp) ? null : Quote.Of(prices);
        }
        catch (Exception)
        {
            // The order's failure names the problem with the book.
            return null;
        }
    }

    private void Price(Unpriced unpriced, Quote quote)
    {
        var (order, terms, _) = unpriced;
        var best = terms.Side == Side.Buy ? quote.Ask : quote.Bid;
        Refusal? refusal;
        var rule = markets.Catalog.Find(terms.TradingPair);
        if (rule is null)
        {
            refusal = markets.Unknown(terms.TradingPair);
        }
        else if (best is { } price)
        {
            terms = OrderRules.PricedFrom(price, terms, rule);
            refusal = OrderRules.CheckValue(terms, rule) ?? venue.Check(terms);
        }
        else
        {
            refusal = new Refusal(EndReason.NoMarketPrice, $"The market order was not sent, because {quote.Problem ?? "its side of the book is empty."}");
        }

        gate.Update(state =>
        {
            if (refusal is not null)
            {
                state.Tracker.Fail(order, refusal);
            }
            else if (!order.IsDone)
            {
                state.Risk.CheckPriced(order, terms, best.GetValueOrDefault(), rule!);
            }
        });
    }

    private sealed record Unpriced(TrackedOrder Order, OrderRequest Terms, bool IsExit);

    /// <summary>The prices that a market order starts from, or why there are none.</summary>
    private sealed record Quote(decimal? Bid, decimal? Ask, string? Problem)
    {
        public static Quote Of(OrderBook book) => new(book.BestBid, book.BestAsk, null);

        public static Quote? Of(MarketPrices? prices) => prices is { MarkPrice: > 0 and <= Decimals.Max } ? new(prices.MarkPrice, prices.MarkPrice, null) : null;

        public static Quote None(string problem) => new(null, null, problem);
    }
}
