using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Reads the subaccount's balance, positions and funding payments.</summary>
internal sealed class AccountQueries(IndexerClient indexer, ChainClock clock, OpenOrderLimits limits, ILogger logger)
{
    private const int MaxReads = 3;

    // Twenty markets paying hourly fill this many in over half a year.
    private const int MaxFundingPages = 100;

    private volatile AccountReading? _latest;

    /// <summary>What the last report of the account showed, whoever asked for it.</summary>
    public AccountReading? Latest => _latest;

    public async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken)
    {
        var (subaccount, time) = await ReadSubaccountAsync(cancellationToken).ConfigureAwait(false);
        var account = AccountTranslator.Account(subaccount, time);
        _latest = new AccountReading(subaccount.LatestProcessedBlockHeight, [.. account.Positions.Select(position => position.TradingPair)]);
        return account with { OpenOrderLimit = limits.At(subaccount.Equity) };
    }

    /// <summary>
    /// The reply has heights but no time. The account is the same in every block from its last change to the last one
    /// indexed, so the time of any of those parts the fills that it counts from those that it does not.
    /// </summary>
    public async Task<(WireSubaccount Subaccount, DateTimeOffset Time)> ReadSubaccountAsync(CancellationToken cancellationToken)
    {
        WireHeight? before = null;
        for (var reads = 1; reads <= MaxReads; reads++)
        {
            var subaccount = await indexer.FindSubaccountAsync(cancellationToken).ConfigureAwait(false);
            if (subaccount is null && before is not null && Plausible.IsTime(before.Time, clock.Present))
            {
                return (new WireSubaccount(Equity: 0, FreeCollateral: 0, [], UpdatedAtHeight: 0, before.Number), before.Time);
            }

            if (Dated(subaccount) is { } account)
            {
                return account;
            }

            before = await indexer.GetHeightAsync(cancellationToken).ConfigureAwait(false);
            clock.NoteIndexed(before);
            if (Dated(subaccount) is { } datedNow)
            {
                return datedNow;
            }
        }

        throw new HttpRequestException("The indexer's height and its state of the subaccount kept disagreeing.");
    }

    public async Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken)
    {
        // A payment that arrives meanwhile pushes rows on to the next page, which repeats them but loses none.
        var payments = new List<FundingReport>();
        for (var page = 1; page <= MaxFundingPages; page++)
        {
            var rows = (await indexer.GetFundingAsync(since, page, cancellationToken).ConfigureAwait(false)).FundingPayments;
            Items.TryEach(rows, logger, row => payments.Add(AccountTranslator.Funding(row.Read(WireJson.Default.WireFunding))));

            // The newest come first, so an indexer that ignores the bound is left at the first older payment.
            if (rows.Length < IndexerClient.PageSize || payments.Exists(payment => payment.Timestamp < since))
            {
                return [.. payments.Distinct().Where(payment => payment.Timestamp >= since)];
            }
        }

        throw new HttpRequestException("The indexer's funding payments run to more than 100 pages.");
    }

    private (WireSubaccount, DateTimeOffset)? Dated(WireSubaccount? subaccount) =>
        subaccount is not null && clock.Indexed.LatestWithin(subaccount.UpdatedAtHeight, subaccount.LatestProcessedBlockHeight) is { } time ? (subaccount, time) : null;
}

/// <summary>The indexer's height when the account was read, and the markets in which it had positions.</summary>
internal sealed record AccountReading(uint Height, IReadOnlyList<string> HeldPairs);
