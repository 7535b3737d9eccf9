namespace TradingConnectors.Testing;

/// <summary>Finds the files that tests read.</summary>
public static class SharedData
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>
    /// A recorded exchange response. Those belong to other projects and live outside the repository,
    /// so the test is skipped where they are absent.
    /// </summary>
    public static string Recorded(string venue, string file)
    {
        var folder = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "recorded", venue));
        Assert.SkipUnless(Directory.Exists(folder), $"The recorded responses are not at {folder}.");
        return File.ReadAllText(Path.Combine(folder, file));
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
