package aircheck.model;

/** Input that a person or a program can correct. The message names the field, the value and the remedy. */
public final class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_ECHO = 120;

    private final String field;

    public InvalidInputException(String field, String value, String remedy) {
        super(field + " '" + printable(value) + "' " + remedy);
        this.field = field;
    }

    /** For a value that is absent, or that may hold a secret and so must not be repeated. */
    public InvalidInputException(String field, String remedy) {
        super(field + " " + remedy);
        this.field = field;
    }

    public String field() {
        return field;
    }

    /** Shortens outside text and takes out control characters, so that it is safe in one line of a log. */
    public static String printable(String value) {
        String shown = value.length() > LONGEST_ECHO ? value.substring(0, LONGEST_ECHO) + "..." : value;
        return shown.replaceAll("\\p{Cc}", "?");
    }
}
