namespace TradingConnectors.Hyperliquid.Tests;

public sealed class NonceSourceTests
{
    private const long Day = 86_400_000;

    private readonly string _signer = Guid.NewGuid().ToString();

    [Fact]
    public void Threads_that_share_a_key_and_a_millisecond_get_consecutive_nonces()
    {
        var nonces = new long[50_000];

        Parallel.For(0, nonces.Length, index => nonces[index] = NonceSource.For(_signer).Next(1000));

        Assert.Equal(Enumerable.Range(1000, nonces.Length).Select(nonce => (long)nonce), nonces.Order());
    }

    [Fact]
    public void Nonces_follow_the_clock_forwards_and_never_back() =>
        Assert.Equal([1000, 5000, 5001], new long[] { 1000, 5000, 2000 }.Select(NonceSource.For(_signer).Next));

    [Fact]
    public void A_nonce_that_is_more_than_a_day_ahead_is_left_behind_without_repeating_an_earlier_one() => Assert.Equal(
        [1000, 1001, 3 * Day, 1002, 4 * Day, 1003],
        new long[] { 1000, 1000, 3 * Day, 1000, 4 * Day, 1000 }.Select(NonceSource.For(_signer).Next));

    [Fact]
    public void A_nonce_that_the_exchange_may_have_accepted_is_never_left_behind() =>
        Assert.Equal([Day, Day + 1], new long[] { Day, 1000 }.Select(NonceSource.For(_signer).Next));
}
