from quotacli.cli.main import main

main()
