namespace TradingConnectors.Testing;

/// <summary>Finds the files that tests read.</summary>
public static class SharedData
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>
    /// A recorded exchange response. Those belong to other projects and live outside the repository,
    /// in the folder that TCONN_RECORDINGS names. Without that variable the test is skipped.
    /// </summary>
    public static string Recorded(string venue, string file) => File.ReadAllText(RecordedPath(venue, file));

    /// <summary>Where such a recording is, for a test that reads it in place.</summary>
    public static string RecordedPath(string venue, string file)
    {
        var folder = Environment.GetEnvironmentVariable("TCONN_RECORDINGS");
        if (string.IsNullOrEmpty(folder))
        {
            // .ci/run recognizes the only skip that it allows by the variable's name in this sentence.
            Assert.Skip("This test reads recorded responses. Set TCONN_RECORDINGS to their folder to run it.");
        }

        return Path.Combine(RepositoryRoot, folder, venue, file);
    }

    /// <summary>The lines of a vector file: from the folder in TCONN_VECTORS if that holds one, else from tests/vectors.</summary>
    public static string[] Vectors(string file)
    {
        var folder = Environment.GetEnvironmentVariable("TCONN_VECTORS");
        if (string.IsNullOrEmpty(folder) || !File.Exists(Path.Combine(folder, file)))
        {
            folder = Path.Combine(RepositoryRoot, "tests", "vectors");
        }

        return [.. File.ReadLines(Path.Combine(folder, file)).Where(line => !string.IsNullOrWhiteSpace(line))];
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "TradingConnectors.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests do not run inside the repository.");
        }

        return folder.FullName;
    }
}
