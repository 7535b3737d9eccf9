namespace TradingConnectors.Backtesting.Tests;

public sealed class BookSideTests
{
    [Theory]
    [InlineData(Side.Buy)]
    [InlineData(Side.Sell)]
    public void Prices_that_differ_only_in_their_last_digit_stay_apart_and_in_order(Side side)
    {
        var book = new BookSide(side);
        int[] steps = [3, 1, 4, 0, 2];

        foreach (var step in steps)
        {
            book.Set(new() { Price = 100 + (step * 1e-24m), Amount = step + 1 });
        }

        book.Set(new() { Price = 100.000m, Amount = 0 });

        Assert.Equal(side == Side.Buy ? [5, 4, 3, 2] : [2, 3, 4, 5], book.Top(10, []).Select(level => level.Amount));
    }

    [Fact]
    public void Beyond_the_limit_the_worst_level_is_dropped()
    {
        var bids = new BookSide(Side.Buy);

        for (var price = 1; price <= BookSide.MaxLevels + 1; price++)
        {
            bids.Set(new() { Price = price, Amount = 1 });
        }

        Assert.Equal((BookSide.MaxLevels, 0, 1), (bids.Count, bids.SizeAt(1), bids.SizeAt(2)));
    }
}
