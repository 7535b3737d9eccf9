namespace TradingConnectors.Transport.Tests;

public sealed class CausesTests
{
    [Fact]
    public void A_servers_text_cannot_steer_a_terminal() => Assert.Equal("a [2Jb c d", Causes.Quote("a\u001b[2Jb\r\nc\u009bd\0"));

    [Fact]
    public void A_long_text_is_not_cut_inside_a_character() =>
        Assert.Equal(new string('a', 299) + "…", Causes.Quote(new string('a', 299) + "\U0001F600"));
}
